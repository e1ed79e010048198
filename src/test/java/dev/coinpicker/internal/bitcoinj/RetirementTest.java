package dev.coinpicker.internal.bitcoinj;

import static dev.coinpicker.testing.TestWallet.dropIn;
import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.Txs.assertUnsupported;
import static dev.coinpicker.testing.Txs.rate;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.LeftOut;
import dev.coinpicker.Plan;
import dev.coinpicker.UnavailableMoneyException;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.testing.TestWallet;
import dev.coinpicker.testing.Txs;
import dev.coinpicker.testing.WalletKind;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.AbstractBlockChain.NewBlockType;
import org.bitcoinj.core.StoredBlock;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.utils.Threading;
import org.bitcoinj.wallet.RiskAnalysis;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletProtobufSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Pins what retiring a replaced transaction assumes of bitcoinj. */
class RetirementTest {
  private static final CoinPicker PICKER = using("highest-value-first").build();

  private static long balance(TestWallet w) {
    assertTrue(w.wallet.isConsistent());
    assertEquals(w.wallet.getBalance(Wallet.BalanceType.ESTIMATED), w.wallet.getBalance());
    assertEquals(
        w.wallet.getBalance(), w.wallet.getBalance(PICKER.selector(w.wallet, FeeRate.ZERO)));
    return w.wallet.getBalance().value;
  }

  static Stream<Arguments> histories() {
    List<Boolean> both = List.of(false, true);
    return Lists.<Object>cartesianProduct(both, both, both, both, List.of(0, 1, 2)).stream()
        .map(row -> Arguments.of(row.toArray()));
  }

  /** The original has two inputs; a bump adds a third, and a cancellation drops two. */
  @ParameterizedTest
  @MethodSource("histories")
  void theWalletIsRightWhicheverVersionConfirms(
      boolean factory, boolean pendingParent, boolean child, boolean restart, int winner)
      throws Exception {
    WalletProtobufSerializer.WalletFactory maker =
        factory ? PICKER.walletFactory() : WalletProtobufSerializer.WalletFactory.DEFAULT;
    TestWallet w = new TestWallet(BitcoinNetwork.REGTEST, maker);
    Transaction parent = w.chain(1, 60_000).getParentTransaction();
    if (!pendingParent) {
      w.mine();
    }
    w.fund(50_000);
    List<Transaction> versions =
        Lists.newArrayList(w.send(PICKER.prepare(w.wallet, w.pay(100_000))));
    if (child) {
      w.send(PICKER.speedUp(w.wallet, versions.get(0), rate(12)));
    }
    w.fund(70_000);
    versions.add(w.send(PICKER.bumpFee(w.wallet, versions.get(0), rate(80))));
    assertEquals(3, versions.get(1).getInputs().size());
    assertEquals(80_000 - versions.get(1).getFee().value, balance(w));
    w = restart ? TestWallet.load(w.save(), maker) : w;
    versions.add(w.send(PICKER.cancel(w.wallet, versions.get(1), rate(1))));
    w = restart ? TestWallet.load(w.save(), maker) : w;
    assertEquals(180_000 - versions.get(2).getFee().value, balance(w));
    assertEquals(
        pendingParent ? Set.of(parent, versions.get(2)) : Set.of(versions.get(2)), w.rebroadcast());

    if (pendingParent) {
      w.mine(parent);
    }
    w.mine(versions.get(winner));
    w = restart ? TestWallet.load(w.save(), maker) : w;
    long left = 180_000 - (winner == 2 ? 0 : 100_000) - versions.get(winner).getFee().value;
    assertEquals(left, balance(w));
    assertEquals(Set.of(), w.rebroadcast());
    Plan sweep = w.send(PICKER, w.sweep());
    assertEquals(left, sweep.outputs().get(0).add(sweep.fee()).value);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void coinsComeFreeIfTheOriginalConfirmsBetweenCompletionAndCommit(boolean factory)
      throws Exception {
    TestWallet w = factory ? dropIn(PICKER) : new TestWallet();
    w.fund(51_100, 30_000);
    Transaction original = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    SendRequest bump = PICKER.bumpFee(w.wallet, original, rate(30)).request();
    w.wallet.completeTx(bump);
    assertTrue(original.isPending(), "completing alone changes nothing");
    w.mine(original);
    w.wallet.commitTx(bump.tx);
    assertEquals(30_000, balance(w));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ofTwoCompletedBumpsTheHigherStays(boolean higherFirst) throws Exception {
    TestWallet w = TestWallet.with(100_000);
    Transaction original = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    SendRequest lower = PICKER.bumpFee(w.wallet, original, rate(20)).request();
    SendRequest higher = PICKER.bumpFee(w.wallet, original, rate(30)).request();
    w.wallet.completeTx(lower);
    w.wallet.completeTx(higher);
    w.wallet.commitTx((higherFirst ? higher : lower).tx);
    w.wallet.commitTx((higherFirst ? lower : higher).tx);
    assertEquals(Set.of(higher.tx), w.rebroadcast());
    assertEquals(50_000 - 30 * 141, balance(w));
  }

  /** Returns a payment from two coins, which has been cancelled with the smaller. */
  private static Transaction cancelled(TestWallet w) throws Exception {
    SendRequest request = w.pay(100_000);
    request.tx.addInput(w.fund(60_000, 50_000).get(1));
    Transaction original = w.send(PICKER.prepare(w.wallet, request));
    w.send(PICKER.cancel(w.wallet, original, rate(1)));
    return original;
  }

  private static Transaction cancellation(TestWallet w) {
    return Iterables.getOnlyElement(w.wallet.getPendingTransactions());
  }

  @Test
  void bitcoinjCannotKillATransactionThatHangsOnAnotherTwice() throws Exception {
    TestWallet w = new TestWallet();
    Transaction original = cancelled(w);
    Transaction parent = w.commit(w.spending(cancellation(w).getOutputs(), 20_000, 21_000));
    w.commit(w.spending(parent.getOutputs(), 39_000));
    assertThrows(IllegalStateException.class, () -> w.mine(original));
  }

  @Test
  void aPlainWalletSendsNothingThatHangsOnAReplacementTwice() throws Exception {
    TestWallet w = new TestWallet();
    Transaction original = cancelled(w);
    Transaction cancellation = cancellation(w);
    assertEquals(
        Set.of(LeftOut.Reason.AWAITS_REPLACEMENT),
        w.refused(UnavailableMoneyException.class, PICKER, w.pay(90_000)).unavailable().keySet());
    TestWallet later = TestWallet.load(w.save(), WalletProtobufSerializer.WalletFactory.DEFAULT);
    assertEquals(List.of(60_000L), TestWallet.values(later.send(PICKER, later.sweep())));
    assertEquals(cancellation.getTxId(), later.send(PICKER, later.sweep()).inputs().get(0).txId());
    later.mine(original);
    assertEquals(7_910, balance(later));

    TestWallet confirmed = new TestWallet();
    cancelled(confirmed);
    confirmed.mine();
    assertEquals(2, confirmed.complete(PICKER, confirmed.pay(90_000)).inputs().size());
  }

  @ParameterizedTest
  @ValueSource(strings = {"in full", "by its id", "on another branch"})
  void aFactoryWalletUndoesAnyFamily(String arrival) throws Exception {
    TestWallet w = dropIn(PICKER);
    Transaction original = cancelled(w);
    SendRequest fanOut = w.pay(70_000);
    fanOut.tx.addOutput(Coin.valueOf(10_000), w.wallet.freshReceiveAddress());
    assertEquals(2, w.send(PICKER, fanOut).inputs().size());
    assertEquals(2, w.send(PICKER, w.sweep()).inputs().size());
    StoredBlock block = w.nextBlock();
    switch (arrival) {
      case "in full" -> w.mine(original);
      case "by its id" ->
          w.wallet.notifyTransactionIsInBlock(
              original.getTxId(), block, NewBlockType.BEST_CHAIN, 0);
      default -> {
        w.wallet.receiveFromBlock(original, block, NewBlockType.SIDE_CHAIN, 0);
        w.wallet.reorganize(w.nextBlock(), List.of(), Lists.newArrayList(block));
      }
    }
    assertEquals(7_910, balance(w));
    assertEquals(Set.of(), w.rebroadcast());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBumpMayBeCommittedAfterARestart(boolean factory) throws Exception {
    TestWallet before = new TestWallet();
    WalletSettings.of(before.wallet);
    Transaction parent = before.chain(1, 100_000).getParentTransaction();
    SendRequest bump =
        PICKER
            .bumpFee(
                before.wallet,
                before.send(PICKER.prepare(before.wallet, before.pay(50_000))),
                rate(20))
            .request();
    before.wallet.completeTx(bump);
    TestWallet w =
        factory
            ? TestWallet.load(before.save(), PICKER.walletFactory())
            : new TestWallet(
                Wallet.loadFromFileStream(
                    new ByteArrayInputStream(before.save()), new WalletSettings()));
    w.wallet.commitTx(Transaction.read(ByteBuffer.wrap(bump.tx.serialize())));
    w.mine(parent);
    assertEquals(50_000 - bump.tx.getFee().value, balance(w));
  }

  @Test
  void committingTheOriginalAgainChangesNothing() throws Exception {
    TestWallet w = TestWallet.with(100_000);
    Transaction original = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    Transaction bump = w.send(PICKER.bumpFee(w.wallet, original, rate(20)));
    w.wallet.maybeCommitTx(original);
    assertEquals(Set.of(bump), w.rebroadcast());
    w.mine(bump);
    assertEquals(47_180, balance(w));
  }

  @Test
  void listenersAndTheSavedFileSeeOneVersion(@TempDir Path folder) throws Exception {
    TestWallet w = dropIn(PICKER);
    w.fund(100_000);
    Transaction original = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    File file = folder.resolve("w.wallet").toFile();
    w.wallet.autosaveToFile(file, Duration.ofHours(1), null);
    Set<Long> seen = new HashSet<>();
    w.wallet.addCoinsReceivedEventListener(
        Threading.SAME_THREAD,
        (wallet, tx, before, after) ->
            seen.add(wallet.getBalance(Wallet.BalanceType.ESTIMATED).value));
    Map<Transaction, TransactionConfidence.ConfidenceType> told = new HashMap<>();
    w.wallet.addTransactionConfidenceEventListener(
        Threading.SAME_THREAD,
        (wallet, tx) -> told.put(tx, tx.getConfidence().getConfidenceType()));
    RiskAnalysis.Analyzer analyzer = w.wallet.getRiskAnalyzer();

    Transaction bump = w.send(PICKER.bumpFee(w.wallet, original, rate(20)));
    assertEquals(Set.of(47_180L), seen);
    assertEquals(
        Map.of(
            original,
            TransactionConfidence.ConfidenceType.DEAD,
            bump,
            TransactionConfidence.ConfidenceType.PENDING),
        told);
    assertEquals(bump.getTxId(), original.getConfidence().getOverridingTxId());
    assertSame(analyzer, w.wallet.getRiskAnalyzer());
    assertEquals(List.of(bump), List.copyOf(Wallet.loadFromFile(file).getPendingTransactions()));
    w.wallet.shutdownAutosaveAndWait();
  }

  @Test
  void aSubclassThatOverrulesTheRiskAnalysisIsNotLeftHalfChanged() throws Exception {
    TestWallet w =
        new TestWallet(
            BitcoinNetwork.REGTEST,
            (network, keys) ->
                new Wallet(network, keys) {
                  @Override
                  public boolean isTransactionRisky(Transaction tx, List<Transaction> parents) {
                    return false;
                  }
                });
    w.fund(100_000);
    Transaction payment = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    assertUnsupported("setRiskAnalyzer", () -> PICKER.bumpFee(w.wallet, payment, Txs.rate(20)));
    assertUnsupported("setRiskAnalyzer", () -> PICKER.abandon(w.wallet, payment));

    Transaction forged = new Transaction();
    forged.addInput(payment.getInput(0).getOutpoint().hash(), 0, ScriptBuilder.createEmpty());
    forged.addOutput(Coin.valueOf(99_000), w.wallet.currentChangeAddress());
    w.relay(forged);
    w.mine(payment);
    assertEquals(48_590, WalletKind.PLAIN.restart(w).estimated());
  }
}
