package dev.coinpicker.internal.planning;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.LeftOut;
import dev.coinpicker.OwnChange;
import dev.coinpicker.Plan;
import dev.coinpicker.UnavailableMoneyException;
import dev.coinpicker.UnsupportedRequestException;
import dev.coinpicker.model.Utxo;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.TestWallet;
import java.net.InetAddress;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.PeerAddress;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.WalletProtobufSerializer;
import org.junit.jupiter.api.Test;

class PolicyCasesTest {
  private static Set<LeftOut.Reason> reasons(TestWallet w, CoinPicker picker, long amount) {
    return w.refused(UnavailableMoneyException.class, picker, w.pay(amount)).unavailable().keySet();
  }

  @EveryAlgorithm
  void strangersPendingCoinIsLeftUnlessTheAppAllowsIt(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(40_000);
    w.fund(w.wallet.freshReceiveAddress(), 0, 30_000);
    CoinPicker picker = using(algorithm).build();
    assertEquals(List.of(Coin.valueOf(38_900)), w.complete(picker, w.sweep()).outputs());
    assertEquals(Set.of(LeftOut.Reason.UNCONFIRMED), reasons(w, picker, 50_000));
    SendRequest request = w.pay(50_000);
    request.allowUnconfirmed();
    picker.prepare(w.wallet, request);
    assertEquals(2_090, w.complete(picker, request).fee().value);
  }

  @EveryAlgorithm
  void appSelectorDecidesEligibility(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(60_000, 70_000, 80_000);
    SendRequest request = w.pay(50_000);
    request.coinSelector = CoinSelector.fromPredicate(coin -> coin.getValue().value == 70_000);
    assertEquals(List.of(70_000L), values(w.complete(using(algorithm).build(), request)));
  }

  @EveryAlgorithm
  void unseenOwnChangeOnMainnetFollowsTheSetting(String algorithm) throws Exception {
    TestWallet w =
        new TestWallet(BitcoinNetwork.MAINNET, WalletProtobufSerializer.WalletFactory.DEFAULT);
    w.fund(100_000);
    CoinPicker picker = using(algorithm).build();
    SendRequest first = w.pay(10_000);
    w.send(picker, first);
    assertEquals(Set.of(LeftOut.Reason.NOT_BROADCAST), reasons(w, picker, 10_000));
    assertEquals(
        1_410,
        w.complete(using(algorithm).ownChange(OwnChange.ALWAYS).build(), w.pay(10_000))
            .fee()
            .value);
    first
        .tx
        .getConfidence()
        .markBroadcastBy(PeerAddress.simple(InetAddress.getLoopbackAddress(), 1));
    assertEquals(1_410, w.complete(picker, w.pay(10_000)).fee().value);
    assertEquals(
        Set.of(LeftOut.Reason.UNCONFIRMED),
        reasons(w, using(algorithm).ownChange(OwnChange.NEVER).build(), 10_000));
  }

  @EveryAlgorithm
  void minimumDepthHoldsAtItsEdge(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(100_000);
    assertEquals(
        1, w.complete(using(algorithm).minDepth(6).build(), w.pay(10_000)).inputs().size());
    assertEquals(
        Set.of(LeftOut.Reason.UNCONFIRMED),
        reasons(w, using(algorithm).minDepth(7).build(), 10_000));
  }

  @Test
  void confirmedCoinsGoBeforeOwnChange() throws Exception {
    TestWallet w = TestWallet.with(repeat(40, 100_000));
    for (int i = 0; i < 30; i++) {
      assertEquals(6, w.send(using("lifo").build(), w.pay(10_000)).inputs().get(0).depth());
    }
  }

  @Test
  void pendingChainStopsAtTheNodesLimit() throws Exception {
    TestWallet w = TestWallet.with(10_000_000);
    CoinPicker picker = using("lifo").build();
    for (int i = 0; i < 25; i++) {
      assertEquals(Coin.ZERO, w.send(picker, w.pay(10_000)).parentFee());
    }
    assertEquals(Set.of(LeftOut.Reason.CHAIN_LIMIT), reasons(w, picker, 10_000));
    w.mine();
    assertEquals(1, w.send(picker, w.pay(10_000)).inputs().size());
  }

  @EveryAlgorithm
  void lowFeeParentIsPaidForOnce(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(1_000_000);
    CoinPicker picker = using(algorithm).build();
    SendRequest parent = w.pay(10_000, 1_000);
    w.send(picker, parent);
    long owed = 10L * parent.tx.getVsize() - 141;
    assertEquals(
        1_410,
        w.complete(using(algorithm).payForParents(false).build(), w.pay(10_000)).fee().value);
    assertEquals(1_100 + owed, w.complete(picker, w.sweep()).fee().value);
    assertEquals(1_410 + owed, w.send(picker, w.pay(10_000)).fee().value);
    assertEquals(1_410, w.send(picker, w.pay(10_000)).fee().value);
  }

  @Test
  void generousGrandparentDoesNotExcuseTheParent() throws Exception {
    TestWallet w = TestWallet.with(1_000_000);
    CoinPicker picker = using("fifo").build();
    w.send(picker, w.pay(10_000, 100_000));
    SendRequest parent = w.pay(10_000, 1_000);
    w.send(picker, parent);
    assertEquals(10L * parent.tx.getVsize() - 141, w.send(picker, w.pay(10_000)).parentFee().value);
  }

  @EveryAlgorithm
  void twoCoinsOfOneParentPayForItOnce(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(100_000);
    CoinPicker picker = using(algorithm).build();
    SendRequest parent = SendRequest.to(w.wallet.freshReceiveAddress(), Coin.valueOf(50_000));
    parent.feePerKb = Coin.valueOf(1_000);
    w.send(picker, parent);
    long all = 100_000 - 10L * parent.tx.getVsize() - 1_780;
    assertEquals(
        1, w.refused(InsufficientMoneyException.class, picker, w.pay(all + 1)).missing.value);
    assertEquals(2, w.complete(picker, w.pay(all)).inputs().size());
  }

  @EveryAlgorithm
  void anAddressIsSpentWhole(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(100_000_000, 50_000_000);
    w.fund(100_000_000, 50_000_000);
    Plan plan = w.complete(using(algorithm).groupByAddress(true).build(), w.pay(20_000_000));
    assertEquals(List.of(50_000_000L, 100_000_000L), values(plan));
    assertEquals(plan.inputs().get(0).address(), plan.inputs().get(1).address());
  }

  @Test
  void mustSpendBringsItsAddressAlong() throws Exception {
    TestWallet w = TestWallet.with(900_000);
    TransactionOutPoint coin = w.fund(20_000, 30_000).get(0).getOutPointFor();
    assertEquals(
        List.of(20_000L, 30_000L),
        values(
            w.complete(using("fifo").groupByAddress(true).mustSpend(coin).build(), w.pay(10_000))));
  }

  @EveryAlgorithm
  void scriptTypesMixOnlyWhenTheyMust(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(60_000, 10_000);
    w.fundLegacy(50_000, 45_000);
    CoinPicker picker = using(algorithm).avoidMixedTypes(true).build();
    assertEquals(List.of(45_000L, 50_000L), values(w.complete(picker, w.pay(80_000))));
    assertEquals(
        2, w.complete(picker, w.pay(120_000)).inputs().stream().map(Utxo::type).distinct().count());
  }

  @EveryAlgorithm
  void mustSpendCoinsAreAllSpent(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(11_100);
    CoinPicker.Builder builder = using(algorithm);
    w.fund(13_033, 159_000, 300).forEach(coin -> builder.mustSpend(coin.getOutPointFor()));
    assertEquals(List.of(300L, 13_033L, 159_000L), values(w.send(builder.build(), w.pay(10_000))));
    w.refused(UnsupportedRequestException.class, builder.build(), w.pay(10_000));
  }

  @EveryAlgorithm
  void coinControlKeepsCoinsOut(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(20_000, 5_000);
    TransactionOutPoint frozen = w.fund(100_000).get(0).getOutPointFor();
    Address excluded = w.wallet.freshReceiveAddress();
    w.fund(excluded, 1, 200_000);
    CoinPicker picker =
        using(algorithm)
            .freeze(frozen)
            .excludeAddress(excluded)
            .ignoreUnsolicitedBelow(Coin.valueOf(20_000))
            .build();
    assertEquals(List.of(20_000L), values(w.complete(picker, w.sweep())));
    assertEquals(
        Set.of(LeftOut.Reason.FROZEN, LeftOut.Reason.EXCLUDED_ADDRESS, LeftOut.Reason.UNSOLICITED),
        reasons(w, picker, 50_000));
    w.refused(
        UnsupportedRequestException.class,
        picker.toBuilder().mustSpend(frozen).build(),
        w.pay(10_000));
    w.send(picker, w.pay(10_000));
    assertEquals(
        List.of(8_590L), values(w.complete(picker, w.pay(1_000))), "own change is not unsolicited");
  }
}
