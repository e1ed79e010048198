package dev.coinpicker.internal.planning;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.OwnChange;
import dev.coinpicker.Plan;
import dev.coinpicker.UnavailableMoneyException;
import dev.coinpicker.UnsupportedRequestException;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.TestWallet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.WalletProtobufSerializer.WalletFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TargetCoinsTest {
  private static final long COIN = Coin.COIN.value;
  private static final FeeRate LOW = FeeRate.ofSatPerVb(1);

  private static CoinPicker.Builder wanting(int coins) {
    return using("auto").targetCoins(coins).ownChange(OwnChange.ALWAYS);
  }

  private static int changes(TestWallet w, CoinPicker.Builder picker, SendRequest request)
      throws Exception {
    return w.complete(picker.build(), request).changes().size();
  }

  private static void payEightAndThenSixtyInOneBlock(TestWallet w, CoinPicker picker, long amount)
      throws Exception {
    for (int i = 0; i < 68; i++) {
      w.send(picker, w.pay(amount));
      if (i < 8) {
        w.mine();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"100000000, 100000, false", "10000000, 100000, true", "1000000, 10000, false"})
  void oneCoinBecomesEnoughForSixtyPaymentsInOneBlock(long coin, long amount, boolean factory)
      throws Exception {
    CoinPicker picker = wanting(6).build();
    TestWallet w = factory ? TestWallet.dropIn(picker) : new TestWallet();
    w.fund(coin);
    payEightAndThenSixtyInOneBlock(w, picker, amount);
    assertEquals(60, w.wallet.getPendingTransactions().size());
    assertTrue(w.wallet.getUnspents().size() <= 6);
  }

  @Test
  void withoutATargetTheChainLimitStopsThem() {
    TestWallet w = TestWallet.with(COIN);
    assertThrows(
        UnavailableMoneyException.class,
        () -> payEightAndThenSixtyInOneBlock(w, wanting(0).build(), 100_000));
    assertEquals(25, w.wallet.getPendingTransactions().size());
  }

  @EveryAlgorithm
  void partsAreUnequalAndOnAddressesOfTheirOwn(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(COIN);
    SendRequest request = w.pay(1_000_000);
    Plan plan = w.complete(using(algorithm).targetCoins(6).build(), request);
    assertEquals(6, Set.copyOf(plan.changes()).size());
    assertEquals(
        7,
        request.tx.getOutputs().stream()
            .map(TransactionOutput::getScriptPubKey)
            .distinct()
            .count());
    assertEquals(10 * (110 + 6 * 31), plan.fee().value);
  }

  @Test
  void aSplitKeepsTheBoundAndMakesOnlyUsefulParts() throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    int splits = 0;
    for (int trial = 0; trial < 100; trial++) {
      long[] coins =
          random
              .doubles(random.nextInt(1, 6), 5, 8)
              .mapToLong(p -> (long) Math.pow(10, p))
              .toArray();
      TestWallet w = TestWallet.with(coins);
      long amount = (long) (coins[0] / Math.pow(10, random.nextDouble(0.2, 2)));
      long rate = random.nextInt(1, 50);
      int target = random.nextInt(2, 12);
      Plan plan = wanting(target).build().preview(w.wallet, w.pay(amount, 1_000 * rate));
      long costOfChange = 31 * rate + Math.max(293, 68 * rate);
      assertTrue(
          plan.fee().value <= 110 * rate + Math.max(amount / 200, costOfChange), plan.toString());
      if (plan.changes().size() > 1) {
        splits++;
        assertTrue(coins.length - plan.inputs().size() + plan.changes().size() <= target);
        long useful = Math.max(amount + 110 * rate, 10 * costOfChange);
        assertTrue(plan.changes().stream().allMatch(part -> part.value >= useful), plan.toString());
      }
    }
    assertTrue(splits > 30, splits + " splits");
  }

  @Test
  void oneSendTakesFewerAddressesThanARestoreLooksAhead() throws Exception {
    TestWallet w = TestWallet.with(100 * COIN);
    assertEquals(16, changes(w, wanting(300), w.pay(COIN / 10, 5_000)));
  }

  @Test
  void aLimitLeavesFewerParts() throws Exception {
    TestWallet w = TestWallet.with(COIN);
    assertEquals(2, changes(w, wanting(6).maxFee(Coin.valueOf(2_029)), w.pay(1_000_000)));
    assertEquals(3, changes(w, wanting(6).maxSize(203), w.pay(1_000_000)));
    assertEquals(1, changes(w, wanting(6).maxSize(171), w.pay(1_000_000)));
  }

  @Test
  void changeThatMustWaitCountsButDustAndFrozenCoinsDoNot() throws Exception {
    TestWallet w = TestWallet.with(COIN, 2 * COIN);
    CoinPicker.Builder picker = wanting(4).ownChange(OwnChange.NEVER);
    assertEquals(3, w.send(picker.build(), w.pay(1_000_000)).changes().size());
    assertEquals(1, changes(w, picker, w.pay(1_000_000)));

    w = TestWallet.with(COIN, 600, 600);
    TransactionOutput frozen = w.fund(COIN).get(0);
    assertEquals(4, changes(w, wanting(4).freeze(frozen.getOutPointFor()), w.pay(1_000_000)));
  }

  @Test
  void nobodyElsePaysForASplitOrGetsOne() throws Exception {
    TestWallet w = TestWallet.with(COIN);
    SendRequest recipientPays = w.pay(1_000_000);
    recipientPays.recipientsPayFees = true;
    assertEquals(1, changes(w, wanting(6), recipientPays));
    SendRequest changeLeaves = w.pay(1_000_000);
    changeLeaves.changeAddress = w.stranger();
    assertEquals(1, changes(w, wanting(6), changeLeaves));
    CoinPicker picker = wanting(6).build();
    Plan exact = picker.prepare(w.wallet, w.pay(1_000_000)).fee(Coin.valueOf(5_000)).preview();
    assertEquals(1, exact.changes().size());
    SendRequest plain = w.pay(1_000_000);
    plain.coinSelector = picker.selector(w.wallet, FeeRate.ofSatPerVb(10));
    assertEquals(2, w.wallet.sendCoinsOffline(plain).getOutputs().size());
  }

  @Test
  void aBumpAfterARestartKnowsEveryPart() throws Exception {
    TestWallet w = TestWallet.with(COIN);
    CoinPicker picker = wanting(4).build();
    Transaction tx = w.send(picker.prepare(w.wallet, w.pay(1_000_000)));
    w = TestWallet.load(w.save(), WalletFactory.DEFAULT);
    Transaction original = w.wallet.getTransaction(tx.getTxId());
    Plan bump = picker.bumpFee(w.wallet, original, FeeRate.ofSatPerVb(20)).preview();
    assertEquals(List.of(Coin.valueOf(1_000_000)), bump.outputs());
    assertEquals(4, bump.changes().size());
    assertEquals(20 * (110 + 4 * 31), bump.fee().value);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 20, 29})
  void aConsolidationStopsAtTheTarget(int target) throws Exception {
    TestWallet w = TestWallet.with(repeat(30, 50_000));
    w.send(wanting(target).build().consolidate(w.wallet, LOW, Coin.COIN));
    assertEquals(target, w.wallet.getUnspents().size());
  }

  @Test
  void aWalletAtItsTargetHasNothingToMerge() {
    TestWallet w = TestWallet.with(repeat(30, 50_000));
    String message =
        assertThrows(
                UnsupportedRequestException.class,
                () -> wanting(30).build().consolidate(w.wallet, LOW, Coin.COIN).preview())
            .getMessage();
    assertTrue(message.contains("coinselection.target-coins"), message);
  }

  @ParameterizedTest
  @CsvSource({"0, 60", "100, 100", "120, 120", "500, 120"})
  void autoConsolidatesNoFurtherThanTheTarget(int target, int floor) throws Exception {
    TestWallet w = TestWallet.with(repeat(120, 50_000));
    CoinPicker.Builder picker =
        wanting(target).longTermRate(FeeRate.ofSatPerVb(20)).maxConsolidation(200);
    Plan plan = w.complete(picker.build(), w.pay(40_000, 1_000));
    int left = 120 - plan.inputs().size() + plan.changes().size();
    assertTrue(left >= floor && left <= floor + 2, left + " coins left");
  }
}
