package dev.coinpicker.internal.planning;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.Plan;
import dev.coinpicker.algorithm.Goal;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.TestWallet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.WalletProtobufSerializer;
import org.junit.jupiter.api.Test;

class PrivacyCasesTest {
  /** Returns a wallet with these coins from strangers on an address that it has spent from. */
  private static TestWallet dusted(long... bait) throws Exception {
    TestWallet w = new TestWallet();
    Address used = w.wallet.freshReceiveAddress();
    w.fund(used, 6, 50_000);
    w.send(using("fifo").build(), w.sweep());
    w.mine();
    w.fund(used, 1, bait);
    return w;
  }

  @EveryAlgorithm
  void baitIsALastResortWherePrivacyCounts(String algorithm) throws Exception {
    TestWallet w = dusted(600, 590);
    w.fund(100_000);
    w.fund(900_000);
    for (Goal goal : List.of(Goal.PRIVACY, Goal.BALANCED)) {
      CoinPicker picker = using(algorithm).goal(goal).build();
      assertTrue(values(w.complete(picker, w.pay(100_200, 2_000))).get(0) >= 100_000);
      assertEquals(
          List.of(600L, 100_000L, 900_000L), values(w.complete(picker, w.pay(1_000_000, 2_000))));
      assertEquals(4, w.complete(picker, w.pay(1_000_558, 2_000)).inputs().size());
      assertEquals(
          1,
          w.refused(InsufficientMoneyException.class, picker, w.pay(1_000_563, 2_000))
              .missing
              .value);
    }
  }

  @EveryAlgorithm
  void baitIsNeverConsolidated(String algorithm) throws Exception {
    TestWallet w = dusted(repeat(30, 600));
    w.fund(repeat(200, 20_000, 5_000_000));
    TestWallet restarted =
        TestWallet.load(w.save(), WalletProtobufSerializer.WalletFactory.DEFAULT);
    CoinPicker picker = using(algorithm).longTermRate(FeeRate.ofSatPerVb(8)).build();
    assertFalse(values(restarted.complete(picker, w.pay(1_000_000, 1_000))).contains(600L));
    assertEquals(
        20_000,
        values(picker.consolidate(w.wallet, FeeRate.ofSatPerVb(1), Coin.COIN).preview()).get(0));
  }

  @Test
  void whereOnlyCostCountsBaitMayLowerTheFee() throws Exception {
    TestWallet w = dusted(2_200);
    w.fund(900_000);
    assertEquals(List.of(2_200L), values(w.complete(using("auto").build(), w.pay(1_000))));
  }

  @EveryAlgorithm
  void aFullGroupGoesBeforeWhatRemainsOfItsAddress(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(repeat(101, 1_000_000));
    CoinPicker picker = using(algorithm).groupByAddress(true).build();
    assertEquals(100, picker.preview(w.wallet, w.pay(500_000, 2_000)).inputs().size());
    assertEquals(101, picker.preview(w.wallet, w.pay(100_500_000, 2_000)).inputs().size());
  }

  @EveryAlgorithm
  void theOrderOfInputsTellsNothing(String algorithm) throws Exception {
    CoinPicker picker = CoinPicker.builder().algorithm(algorithm).build();
    Set<List<Long>> orders = new HashSet<>();
    TestWallet w = new TestWallet();
    // Each of the 6 orders is missed with a chance below one in a billion.
    for (int i = 0; i < 130; i++) {
      w.wallet.reset();
      SendRequest request = w.pay(95_000);
      request.tx.addInput(w.fund(10_000, 20_000, 30_000, 40_000).get(0));
      List<Long> order =
          Lists.transform(picker.preview(w.wallet, request).inputs(), coin -> coin.value().value);
      assertEquals(10_000, order.get(0), "a pre-added input keeps its place");
      orders.add(List.copyOf(order));
    }
    assertEquals(6, orders.size());
  }

  @EveryAlgorithm
  void forPrivacyChangeIsAsRoundAsThePayment(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(1_000_000);
    CoinPicker picker = using(algorithm).goal(Goal.PRIVACY).build();
    Plan plan = w.complete(picker, w.pay(100_000));
    assertEquals(898_000, plan.change().value);
    assertTrue(plan.notes().toString().contains("adds 590 sat"));
    assertEquals(
        899_700,
        w.complete(picker, w.pay(100_000, 2_000)).change().value,
        "718 sat would be more than the cost of change");
    assertEquals(1_410, w.complete(picker, w.pay(100_001)).fee().value);
    assertEquals(
        1_410,
        w.complete(picker.toBuilder().maxFee(Coin.valueOf(1_410)).build(), w.pay(100_000))
            .fee()
            .value);
    assertEquals(1_410, w.complete(using(algorithm).build(), w.pay(100_000)).fee().value);
  }

  @Test
  void ownChangeMayCompeteWithConfirmedCoins() throws Exception {
    TestWallet w = TestWallet.with(repeat(300, 2_000));
    w.chain(1, 10_000_000);
    assertTrue(using("auto").build().preview(w.wallet, w.pay(300_000)).fee().value > 150_000);
    assertEquals(
        1_410,
        w.complete(using("auto").preferConfirmed(false).build(), w.pay(300_000)).fee().value);
  }
}
