package dev.coinpicker;

import static dev.coinpicker.testing.TestWallet.dropIn;
import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.testing.TestWallet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.kits.WalletAppKit;
import org.bitcoinj.signers.TransactionSigner;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.KeyChainGroupStructure;
import org.bitcoinj.wallet.SendRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mockito;

class DropInTest {
  @Test
  void createSendUsesThePickerAlsoAfterLoading() throws Exception {
    CoinPicker picker = using("fifo").build();
    TestWallet created = dropIn(picker);
    // At bitcoinj's default of 10 sat/vB, its own selector calls this insufficient.
    created.fund(51_100);
    for (TestWallet w : List.of(created, TestWallet.load(created.save(), picker.walletFactory()))) {
      assertEquals(1_100, w.wallet.createSend(w.stranger(), Coin.valueOf(50_000)).getFee().value);
    }
  }

  @Test
  void allowUnconfirmedStillWorks() throws Exception {
    TestWallet w = dropIn(using("fifo").build());
    w.fund(w.wallet.freshReceiveAddress(), 0, 51_100);
    assertThrows(
        UnavailableMoneyException.class,
        () -> w.wallet.createSend(w.stranger(), Coin.valueOf(50_000)));
    assertEquals(
        1, w.wallet.createSend(w.stranger(), Coin.valueOf(50_000), true).getOutputs().size());
  }

  @Test
  void requestPreparedByAnotherPickerKeepsIt() throws Exception {
    TestWallet w = dropIn(using("lowest-value-first").build());
    w.fund(100_000, 900_000);
    assertEquals(
        List.of(900_000L),
        TestWallet.values(w.complete(using("highest-value-first").build(), w.pay(50_000))));
  }

  @Test
  void failedSigningLeavesTheRequestAsItWas() {
    TestWallet w = dropIn(using("fifo").build());
    w.fund(100_000);
    TransactionSigner device = Mockito.mock(TransactionSigner.class);
    Mockito.when(device.isReady()).thenReturn(true);
    Mockito.when(device.signInputs(Mockito.any(), Mockito.any()))
        .thenThrow(new IllegalStateException("unplugged"));
    w.wallet.addTransactionSigner(device);
    SendRequest request = w.pay(50_000, 1_001);
    request.recipientsPayFees = true;
    byte[] before = request.tx.serialize();
    assertEquals(
        "unplugged",
        assertThrows(IllegalStateException.class, () -> w.wallet.sendCoinsOffline(request))
            .getMessage());
    assertArrayEquals(before, request.tx.serialize());
    assertNull(request.coinSelector);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eightThreadsNeverSpendACoinTwice(boolean plainSelector) throws Exception {
    CoinPicker picker = using("random-draw").build();
    TestWallet w = plainSelector ? new TestWallet() : dropIn(picker);
    w.fund(repeat(1_700, 100_000));
    CoinSelector selector =
        plainSelector ? picker.selector(w.wallet, FeeRate.ofSatPerVb(10)) : null;
    Context context = Context.get();
    int each = plainSelector ? 25 : 200;
    Callable<List<Transaction>> sender =
        () -> {
          Context.propagate(context);
          List<Transaction> sent = new ArrayList<>();
          for (int i = 0; i < each; i++) {
            SendRequest request = w.pay(20_000 + i);
            request.coinSelector = selector;
            request.signInputs = false;
            sent.add(w.wallet.sendCoinsOffline(request));
          }
          return sent;
        };
    ExecutorService threads = Executors.newFixedThreadPool(8);
    Set<TransactionOutPoint> spent = new HashSet<>();
    try {
      for (Future<List<Transaction>> result : threads.invokeAll(Collections.nCopies(8, sender))) {
        for (Transaction tx : result.get()) {
          assertTrue(spent.add(Iterables.getOnlyElement(tx.getInputs()).getOutpoint()));
          assertEquals(1_410, tx.getFee().value);
        }
      }
    } finally {
      threads.shutdown();
    }
    assertEquals(8 * each, spent.size());
  }

  @Test
  void walletAppKitUsesThePickerAcrossRestarts(@TempDir Path folder) throws Exception {
    for (int start = 0; start < 2; start++) {
      try (WalletAppKit kit =
          new WalletAppKit(
              BitcoinNetwork.REGTEST,
              ScriptType.P2WPKH,
              KeyChainGroupStructure.BIP32,
              folder.toFile(),
              "kit") {
            @Override
            protected void onSetupCompleted() {
              peerGroup().setUseLocalhostPeerWhenPossible(false);
            }
          }) {
        kit.setWalletFactory(CoinPicker.builder().build().walletFactory());
        kit.setBlockingStartup(false).setAutoStop(false).startAsync().awaitRunning();
        TestWallet w = new TestWallet(kit.wallet());
        if (start == 0) {
          w.fund(51_100);
          WalletSettings.of(w.wallet).freeze(w.fund(900_000).get(0).getOutPointFor());
        }
        assertEquals(1_100, w.wallet.createSend(w.stranger(), Coin.valueOf(50_000)).getFee().value);
        assertThrows(
            UnavailableMoneyException.class,
            () -> w.wallet.createSend(w.stranger(), Coin.valueOf(60_000)));
      }
    }
  }
}
