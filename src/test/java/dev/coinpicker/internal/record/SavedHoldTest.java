package dev.coinpicker.internal.record;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static dev.coinpicker.testing.Txs.amounts;
import static dev.coinpicker.testing.Txs.inputsOf;
import static dev.coinpicker.testing.Txs.rate;
import static dev.coinpicker.testing.Txs.wire;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.Hold;
import dev.coinpicker.LeftOut;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.UnavailableMoneyException;
import dev.coinpicker.testing.EveryWallet;
import dev.coinpicker.testing.TestWallet;
import dev.coinpicker.testing.WalletKind;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.script.Script;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SavedHoldTest {
  private static final CoinPicker FIFO = using("fifo").build();
  private static final Duration DAY = Duration.ofDays(1);

  private static PreparedSend completed(TestWallet w, PreparedSend send, Duration duration)
      throws Exception {
    send.hold(duration);
    send.request().signInputs = false;
    w.wallet.completeTx(send.request());
    return send;
  }

  @EveryWallet
  void aCompletedHoldOutlastsARestartUntilItIsReleased(WalletKind kind) throws Exception {
    TestWallet before = kind.with(100_000, 100_000);
    Transaction unsigned =
        completed(before, FIFO.prepare(before.wallet, before.pay(50_000)), DAY).request().tx;
    FIFO.prepare(before.wallet, before.pay(50_000)).hold(DAY.plusHours(1));
    assertEquals(List.of(true, false), Lists.transform(FIFO.holds(before.wallet), Hold::isSaved));

    TestWallet w = kind.restart(kind.restart(before));
    Hold hold = Iterables.getOnlyElement(FIFO.holds(w.wallet));
    assertEquals(Set.copyOf(inputsOf(unsigned)), hold.coins());
    assertEquals(
        Set.of(LeftOut.Reason.HELD),
        w.refused(UnavailableMoneyException.class, FIFO, w.pay(150_000)).unavailable().keySet());
    hold.release();
    assertEquals(List.of(), FIFO.holds(kind.later(w).wallet));
  }

  @EveryWallet
  void theCommitAfterARestartEndsTheHoldAndIsOnRecord(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    SendRequest sweep = completed(w, FIFO.prepare(w.wallet, w.sweep()), DAY).request();
    w.wallet.signTransaction(sweep);
    w = kind.restart(w);
    w.wallet.commitTx(wire(sweep.tx));
    w.fund(500_000);
    w = kind.later(w);
    assertEquals(List.of(), FIFO.holds(w.wallet));
    w = kind.later(w);
    assertEquals(List.of(97_800L), amounts(w.send(FIFO.bumpFee(w.wallet, sweep.tx, rate(20)))));
  }

  @EveryWallet
  void aSavedHoldExpires(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    completed(w, FIFO.prepare(w.wallet, w.pay(50_000)), Duration.ofMillis(300));
    w = kind.restart(w);
    Thread.sleep(301);
    assertEquals(List.of(100_000L), values(FIFO.preview(w.wallet, w.pay(50_000))));
  }

  @EveryWallet
  void eachHeldSendHasItsOwnChangeAddress(WalletKind kind) throws Exception {
    TestWallet w = kind.with(repeat(4, 100_000));
    Set<Script> changes = new HashSet<>();
    for (int i = 0; i < 3; i++) {
      Transaction tx = completed(w, FIFO.prepare(w.wallet, w.pay(50_000)), DAY).request().tx;
      changes.add(tx.getWalletOutputs(w.wallet).get(0).getScriptPubKey());
      w = kind.later(w);
    }
    changes.add(
        w.send(FIFO.prepare(w.wallet, w.pay(50_000)))
            .getWalletOutputs(w.wallet)
            .get(0)
            .getScriptPubKey());
    assertEquals(4, changes.size());
  }

  @Test
  void releasedSendsLeaveNoRunOfUnusedAddresses() throws Exception {
    TestWallet w = TestWallet.with(100_000);
    for (int i = 0; i < 30; i++) {
      completed(w, FIFO.prepare(w.wallet, w.pay(50_000)), DAY).release();
    }
    assertTrue(w.wallet.getActiveKeyChain().getIssuedInternalKeys() <= 2);
  }

  @EveryWallet
  void aHoldEndsWhenWhatItWouldReplaceConfirms(WalletKind kind) throws Exception {
    TestWallet w = kind.with(51_100);
    Transaction original = w.send(FIFO.prepare(w.wallet, w.pay(50_000)));
    w.fund(30_000);
    completed(w, FIFO.bumpFee(w.wallet, original, rate(30)), DAY);
    w = kind.later(w);
    w.refused(UnavailableMoneyException.class, FIFO, w.pay(10_000));
    w.mine(original);
    assertEquals(List.of(30_000L), values(FIFO.preview(w.wallet, w.pay(10_000))));
    assertEquals(List.of(), FIFO.holds(w.wallet));
  }

  @Test
  void completingWritesTheHoldToTheFile(@TempDir Path folder) throws Exception {
    TestWallet w = TestWallet.with(100_000);
    File file = folder.resolve("w.wallet").toFile();
    w.wallet.autosaveToFile(file, Duration.ofHours(1), null);
    completed(w, FIFO.prepare(w.wallet, w.pay(50_000)), DAY);
    assertEquals(1, FIFO.holds(Wallet.loadFromFile(file)).size());
    w.wallet.shutdownAutosaveAndWait();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPlainWalletCommitsAHeldBumpAfterARestart(boolean listsHoldsFirst) throws Exception {
    TestWallet w = TestWallet.with(100_000);
    Transaction original = w.send(FIFO.prepare(w.wallet, w.pay(50_000)));
    Transaction bump =
        wire(completed(w, FIFO.bumpFee(w.wallet, original, rate(20)), DAY).request().tx);
    w = WalletKind.PLAIN.restart(w);
    if (listsHoldsFirst) {
      assertEquals(1, FIFO.holds(w.wallet).size());
      w.wallet.commitTx(wire(bump));
    } else {
      w.wallet.commitTx(wire(bump));
      FIFO.abandon(w.wallet, original);
    }
    assertEquals(Set.of(bump), w.pending());
    assertEquals(List.of(47_180L), values(FIFO.preview(w.wallet, w.sweep())));
  }

  @EveryWallet
  void aCommitThatHasLostAlreadyEndsNoOtherHold(WalletKind kind) throws Exception {
    TestWallet w = kind.with(60_000, 70_000);
    SendRequest late = FIFO.prepare(w.wallet, w.pay(100_000)).request();
    w.wallet.completeTx(late);
    w.mine(w.send(FIFO.prepare(w.wallet, w.pay(50_000))));
    completed(w, FIFO.prepare(w.wallet, w.pay(50_000)), DAY);
    w = kind.later(w);
    assertEquals(1, FIFO.holds(w.wallet).size());
    w.wallet.commitTx(wire(late.tx));
    assertEquals(1, FIFO.holds(w.wallet).size());
  }
}
