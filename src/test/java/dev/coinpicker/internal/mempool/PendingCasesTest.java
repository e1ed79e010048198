package dev.coinpicker.internal.mempool;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.LeftOut;
import dev.coinpicker.Plan;
import dev.coinpicker.TooLargeException;
import dev.coinpicker.UnavailableMoneyException;
import dev.coinpicker.UnsupportedRequestException;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.TestWallet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.SendRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PendingCasesTest {
  private static final CoinPicker FIFO = using("fifo").build();

  private final TestWallet w = new TestWallet();

  private Map<LeftOut.Reason, Coin> unavailable(CoinPicker picker, SendRequest request) {
    return w.refused(UnavailableMoneyException.class, picker, request).unavailable();
  }

  private static SendRequest version3(SendRequest request) {
    request.tx.setVersion(3);
    return request;
  }

  @EveryAlgorithm
  void aParentThatItsChildHasLiftedIsNotPaidAgain(String algorithm) throws Exception {
    Transaction parent = w.commit(w.spending(w.fund(1_000_141), 900_000, 100_000));
    Transaction child = w.spending(List.of(parent.getOutput(1)));
    child.addOutput(Coin.valueOf(90_000), w.stranger());
    w.commit(child);
    CoinPicker picker = using(algorithm).build();
    assertEquals(1_410, w.complete(picker, w.pay(500_000)).fee().value);
    assertEquals(
        50L * parent.getVsize() - 141,
        w.complete(picker, w.pay(500_000, 50_000)).parentFee().value,
        "the child lifts it to 40 sat/vB only, and so waits behind");
  }

  @EveryAlgorithm
  void coinsThatShareAParentShareItsDebt(String algorithm) throws Exception {
    Transaction parent = w.commit(w.spending(w.fund(7_680), 2_500, 2_500, 2_500));
    CoinPicker picker = using(algorithm).build();
    long owed = 10L * parent.getVsize() - 180;
    assertEquals(owed, w.complete(picker, w.pay(1_000)).parentFee().value);
    long all = 7_500 - owed - 2_460;
    assertEquals(all, w.complete(picker, w.sweep()).outputs().get(0).value);
    assertEquals(
        1, w.refused(InsufficientMoneyException.class, picker, w.pay(all + 1)).missing.value);
  }

  @Test
  void aFamilyThatOwesMoreThanItHoldsIsLeft() throws Exception {
    w.commit(w.spending(w.fund(2_141), 1_000, 1_000));
    w.chain(1, 50_000);
    Plan sweep = w.complete(FIFO, w.sweep());
    assertEquals(List.of(50_000L), values(sweep));
    assertEquals(
        List.of(LeftOut.Reason.UNECONOMIC, LeftOut.Reason.UNECONOMIC),
        Lists.transform(sweep.leftOut(), LeftOut::reason));
  }

  @EveryAlgorithm
  void oneLongChainLocksOutNoOtherCoin(String algorithm) throws Exception {
    w.chain(24, 428_000);
    w.chain(1, 300_000);
    w.chain(1, 300_000);
    CoinPicker picker = using(algorithm).build();
    assertEquals(List.of(300_000L, 300_000L), values(w.complete(picker, w.pay(550_000))));
    assertEquals(List.of(300_000L, 300_000L), values(w.complete(picker, w.sweep())));
    assertEquals(
        Map.of(LeftOut.Reason.CHAIN_LIMIT, Coin.valueOf(428_000)),
        unavailable(picker, w.pay(700_000)));
  }

  @Test
  void theBestSetOfChainsIsFoundAmongMany() throws Exception {
    w.chain(13, 500_000);
    for (int i = 0; i < 40; i++) {
      w.chain(1, 100_000 + i);
    }
    assertEquals(24, w.complete(FIFO, w.pay(2_300_000)).inputs().size());
    assertEquals(24, w.complete(FIFO, w.sweep()).inputs().size());
  }

  /** Returns the one unspent output of a parent with so many children. */
  private TransactionOutput family(int children) {
    Transaction parent = w.commit(w.spending(w.fund(1_000_000), repeat(children, 5_000, 800_000)));
    for (int i = 0; i < children; i++) {
      Transaction child = w.spending(List.of(parent.getOutput(i)));
      child.addOutput(Coin.valueOf(3_000), w.stranger());
      w.commit(child);
    }
    return parent.getOutput(children);
  }

  @ParameterizedTest
  @CsvSource({"20,true", "21,false"})
  void aClusterHoldsSixtyFour(int childrenOfLast, boolean fits) throws Exception {
    family(20);
    family(20);
    family(childrenOfLast);
    if (fits) {
      assertEquals(3, w.complete(FIFO, w.pay(2_000_000)).inputs().size());
    } else {
      assertEquals(
          Set.of(LeftOut.Reason.CHAIN_LIMIT), unavailable(FIFO, w.pay(2_000_000)).keySet());
      assertEquals(2, w.complete(FIFO, w.pay(1_000_000)).inputs().size());
    }
  }

  @Test
  void aParentHasTwentyFourDescendantsAtMost() throws Exception {
    family(24);
    assertEquals(Set.of(LeftOut.Reason.CHAIN_LIMIT), unavailable(FIFO, w.pay(10_000)).keySet());
    TransactionOutput open = family(23);
    assertEquals(
        open.getParentTransactionHash(), w.complete(FIFO, w.pay(10_000)).inputs().get(0).txId());
  }

  @Test
  void aClusterHoldsOneHundredAndOneThousandVbytes() throws Exception {
    for (int family = 0; family < 2; family++) {
      Transaction tx = w.spending(w.fund(3_000_000), 1_000_000);
      for (int i = 0; i < 1_700; i++) {
        tx.addOutput(Coin.valueOf(300 + i % 7), w.stranger());
      }
      w.commit(tx);
    }
    assertEquals(Set.of(LeftOut.Reason.CHAIN_LIMIT), unavailable(FIFO, w.pay(1_500_000)).keySet());
    assertEquals(1, w.complete(FIFO, w.pay(500_000)).inputs().size());
  }

  @EveryAlgorithm
  void rivalsStayRivalsWhenAnAncestorConfirms(String algorithm) {
    Transaction grandparent = w.commit(w.spending(w.fund(500_000), 490_000));
    Transaction parent = w.commit(w.spending(grandparent.getOutputs(), 480_000));
    Transaction first = w.commit(w.spending(parent.getOutputs(), 400_000));
    Transaction second = w.commit(w.spending(parent.getOutputs(), 397_300));
    w.mine(grandparent);
    assertTrue(first.isPending() && second.isPending(), "bitcoinj has forgotten the conflict");
    CoinPicker picker = using(algorithm).build();
    assertTrue(
        w.refused(InsufficientMoneyException.class, picker, w.pay(700_000))
            .getMessage()
            .endsWith("400000 sat is in a conflicting transaction"));
    SendRequest both = w.pay(700_000);
    both.tx.addInput(first.getOutput(0));
    both.tx.addInput(second.getOutput(0));
    w.refused(UnsupportedRequestException.class, picker, both);
  }

  @Test
  void aStrangersPaymentAndItsReplacementCountOnce() {
    Sha256Hash coin = TestWallet.someHash();
    for (long value : new long[] {300_000, 299_000}) {
      Transaction tx = new Transaction();
      tx.addInput(coin, 0, ScriptBuilder.createEmpty());
      tx.addOutput(Coin.valueOf(value), w.wallet.currentReceiveAddress());
      w.wallet.commitTx(tx);
    }
    SendRequest request = w.pay(400_000);
    request.allowUnconfirmed();
    w.refused(InsufficientMoneyException.class, FIFO, request);
    assertEquals(
        Map.of(LeftOut.Reason.CONFLICTING, Coin.valueOf(300_000)),
        unavailable(FIFO, w.pay(100_000)));
  }

  @Test
  void aCoinIsSpentWhileAnyRivalSpendsIt() throws Exception {
    List<TransactionOutput> coins = w.fund(100_000, 200_000);
    w.commit(w.spending(coins, 290_000));
    w.commit(w.spending(coins.subList(1, 2), 190_000));
    Transaction winner = w.spending(coins.subList(0, 1), 80_000);
    w.mine(winner);
    assertTrue(w.wallet.getUnspents().contains(coins.get(1)), "bitcoinj has freed it");
    assertEquals(List.of(80_000L, 190_000L), values(w.complete(FIFO, w.sweep())));
  }

  @EveryAlgorithm
  void changeOfAStrangersPendingCoinIsUnconfirmed(String algorithm) throws Exception {
    List<TransactionOutput> deposit = w.fund(w.wallet.freshReceiveAddress(), 0, 100_000);
    w.commit(w.spending(w.commit(w.spending(deposit, 98_000)).getOutputs(), 96_000));
    CoinPicker picker = using(algorithm).build();
    assertEquals(Set.of(LeftOut.Reason.UNCONFIRMED), unavailable(picker, w.pay(10_000)).keySet());
    w.mine(deposit.get(0).getParentTransaction());
    assertEquals(1_410, w.complete(picker, w.pay(10_000)).fee().value);
  }

  @Test
  void aBroadcastDoesNotMakeAPaymentOurs() {
    Transaction tx = new Transaction();
    tx.addInput(TestWallet.someHash(), 0, ScriptBuilder.createEmpty());
    tx.addOutput(Coin.valueOf(100_000), w.wallet.currentReceiveAddress());
    w.wallet.commitTx(tx);
    tx.getConfidence().setSource(TransactionConfidence.Source.SELF);
    assertEquals(Set.of(LeftOut.Reason.UNCONFIRMED), unavailable(FIFO, w.pay(10_000)).keySet());
  }

  @EveryAlgorithm
  void version3MixesWithNoOtherAndMakesChainsOfTwo(String algorithm) throws Exception {
    CoinPicker picker = using(algorithm).build();
    w.fund(1_000_000);
    w.send(picker, version3(w.pay(10_000)));
    assertEquals(Set.of(LeftOut.Reason.VERSION_3), unavailable(picker, w.pay(10_000)).keySet());
    w.send(picker, version3(w.pay(10_000)));
    assertEquals(
        Set.of(LeftOut.Reason.VERSION_3), unavailable(picker, version3(w.pay(10_000))).keySet());
    w.mine();
    w.send(picker, w.pay(10_000));
    assertEquals(
        Set.of(LeftOut.Reason.VERSION_3), unavailable(picker, version3(w.pay(10_000))).keySet());
  }

  @Test
  void version3HasOneParentAndIsSmall() throws Exception {
    w.fund(100_000, 100_000);
    w.send(FIFO, version3(w.pay(10_000)));
    w.send(FIFO, version3(w.pay(10_000)));
    assertEquals(
        Set.of(LeftOut.Reason.VERSION_3), unavailable(FIFO, version3(w.pay(100_000))).keySet());
    w.fund(repeat(12, 1_690));
    assertEquals(13, w.complete(FIFO, version3(w.pay(99_000))).inputs().size());
    w.fund(repeat(200, 1_690));
    w.refused(TooLargeException.class, FIFO, version3(w.pay(150_000)));
    assertTrue(w.complete(FIFO, version3(w.pay(140_000))).vsize() <= 10_000);
  }

  @Test
  void changeWaitsForTheLockTimeOfItsTransaction() throws Exception {
    w.fund(100_000);
    w.mine();
    SendRequest locked = w.pay(10_000);
    locked.tx.setLockTime(w.wallet.getLastBlockSeenHeight() + 1L);
    w.send(FIFO, locked);
    assertEquals(Set.of(LeftOut.Reason.TIME_LOCKED), unavailable(FIFO, w.pay(10_000)).keySet());
    w.mine(new Transaction[0]);
    assertEquals(1_410, w.complete(FIFO, w.pay(10_000)).fee().value);
  }

  @Test
  void aParentIsPricedByItsSignatureOperations() throws Exception {
    Transaction parent = w.spending(w.fund(100_000), 89_000);
    parent.addOutput(
        Coin.valueOf(10_000),
        ScriptBuilder.createMultiSigOutputScript(1, List.of(new ECKey(), new ECKey())));
    w.commit(parent);
    assertEquals(3_050, w.complete(FIFO, w.pay(10_000)).parentFee().value);
  }

  @Test
  void aCoinInABlockWithoutADepthIsConfirmed() throws Exception {
    w.fund(100_000).get(0).getParentTransaction().getConfidence().setDepthInBlocks(0);
    assertEquals(1, w.complete(FIFO, w.pay(10_000)).inputs().get(0).depth());
  }
}
