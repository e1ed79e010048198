package dev.coinpicker;

import static dev.coinpicker.testing.TestWallet.dropIn;
import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Utxo;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.TestWallet;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HoldTest {
  private static final CoinPicker FIFO = using("fifo").build();
  private static final Duration LONG = Duration.ofMinutes(10);

  @EveryAlgorithm
  void theSendIsTheHeldPlanWhateverArrives(String algorithm) throws Exception {
    TestWallet w = new TestWallet();
    w.commit(w.spending(w.fund(100_110), 100_000));
    PreparedSend send = using(algorithm).build().prepare(w.wallet, w.pay(50_000));
    Plan held = send.hold(LONG);
    w.fund(51_100, 500_000);
    w.mine();
    assertEquals(held.fee(), w.send(send).getFee());
    assertEquals(held.inputs(), send.plan().inputs());
  }

  @Test
  void noOtherSendGetsTheCoinsUntilTheHoldEnds() throws Exception {
    TestWallet w = dropIn(FIFO);
    TransactionOutput coin = w.fund(100_000).get(0);
    PreparedSend send = FIFO.prepare(w.wallet, w.pay(50_000));
    send.hold(LONG);
    CoinPicker other = using("lifo").build();
    assertTrue(
        w.refused(UnavailableMoneyException.class, other, w.pay(10_000))
            .getMessage()
            .contains("100000 sat is on hold"));
    assertThrows(
        UnavailableMoneyException.class,
        () -> w.wallet.createSend(w.stranger(), Coin.valueOf(10_000)));
    w.refused(
        UnsupportedRequestException.class,
        other.toBuilder().mustSpend(coin.getOutPointFor()).build(),
        w.pay(10_000));
    assertEquals(Coin.ZERO, w.wallet.getBalance(other.selector(w.wallet, FeeRate.ZERO)));
    send.release();
    assertEquals(1, other.preview(w.wallet, w.pay(10_000)).inputs().size());
  }

  @Test
  void aHoldExpires() throws Exception {
    TestWallet w = TestWallet.with(100_000, 200_000);
    PreparedSend late = FIFO.prepare(w.wallet, w.pay(50_000));
    Plan held = late.hold(Duration.ofNanos(1));
    Thread.sleep(2);
    assertEquals(held.inputs(), w.send(FIFO, w.pay(10_000)).inputs());
    w.send(late);
    assertTrue(late.plan().notes().toString().contains("not the plan that was held"));
  }

  @Test
  void aHoldLastsUntilTheCommitAndNoLonger() throws Exception {
    TestWallet w = TestWallet.with(60_000, 60_000);
    PreparedSend send = FIFO.prepare(w.wallet, w.pay(100_000));
    send.hold(ChronoUnit.FOREVER.getDuration());
    w.wallet.completeTx(send.request());
    w.refused(UnavailableMoneyException.class, FIFO, w.pay(10_000));
    w.wallet.commitTx(send.request().tx);
    w.send(FIFO.cancel(w.wallet, send.request().tx, FeeRate.ZERO));
    assertEquals(w.wallet.getBalance(), w.wallet.getBalance(FIFO.selector(w.wallet, FeeRate.ZERO)));
  }

  @Test
  void aHeldPlanIsSentAsItIsOrNotAtAll() throws Exception {
    TestWallet w = TestWallet.with(100_000, 200_000);
    PreparedSend send = FIFO.prepare(w.wallet, w.pay(50_000));
    Plan held = send.hold(LONG);
    send.request().feePerKb = Coin.valueOf(20_000);
    assertTrue(
        w.refused(UnsupportedRequestException.class, FIFO, send.request())
            .getMessage()
            .contains("request has changed"));
    assertEquals(2_820, send.hold(LONG).fee().value);
    WalletSettings.of(w.wallet).freeze(Utxos.outPoint(held.inputs().get(0)));
    assertTrue(
        w.refused(UnsupportedRequestException.class, FIFO, send.request())
            .getMessage()
            .contains("is frozen"));
    assertThrows(IllegalArgumentException.class, () -> send.hold(Duration.ZERO));
  }

  @Test
  void aHeldBumpKeepsOthersFromWhatItWillUndo() throws Exception {
    TestWallet w = TestWallet.with(100_000);
    Transaction original = w.send(FIFO.prepare(w.wallet, w.pay(50_000)));
    PreparedSend bump = FIFO.bumpFee(w.wallet, original, FeeRate.ofSatPerVb(20));
    bump.hold(LONG);
    w.refused(UnavailableMoneyException.class, FIFO, w.pay(10_000));
    Transaction unheld = w.spending(original.getWalletOutputs(w.wallet), 40_000);
    w.commit(unheld);
    w.refused(UnsupportedRequestException.class, FIFO, bump.request());
  }

  @Test
  void aFollowUpHoldsItsCoins() throws Exception {
    TestWallet w = TestWallet.with(101_100);
    w.fund(201_100);
    List<Payment> upcoming = List.of(Payment.of(w.stranger(), Coin.valueOf(200_000)));
    PreparedSend first = using("strategic").build().prepare(w.wallet, w.pay(100_000), upcoming);
    first.hold(LONG);
    w.refused(UnavailableMoneyException.class, FIFO, w.pay(10_000));
    w.send(first);
    assertTrue(first.followUp().isPresent());
    w.refused(UnavailableMoneyException.class, FIFO, w.pay(10_000));
    assertEquals(List.of(200_000L), w.paid(w.send(first.followUp().orElseThrow())));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eightThreadsThatHoldAndSendNeverShareACoin(boolean factory) throws Exception {
    TestWallet w = factory ? dropIn(FIFO) : new TestWallet();
    w.fund(repeat(400, 100_000));
    Context context = Context.get();
    Set<Utxo> held = ConcurrentHashMap.newKeySet();
    Callable<Void> sender =
        () -> {
          Context.propagate(context);
          // Every thread wants the same coins.
          CoinPicker picker = using("fifo").build();
          for (int i = 0; i < 20; i++) {
            PreparedSend send = picker.prepare(w.wallet, w.pay(150_000));
            send.request().signInputs = false;
            Plan plan = send.hold(LONG);
            plan.inputs().forEach(coin -> assertTrue(held.add(coin)));
            Thread.sleep(1);
            w.wallet.sendCoinsOffline(send.request());
            assertEquals(plan.inputs(), send.plan().inputs());
          }
          return null;
        };
    ExecutorService threads = Executors.newFixedThreadPool(8);
    try {
      for (Future<Void> result : threads.invokeAll(Collections.nCopies(8, sender))) {
        result.get();
      }
    } finally {
      threads.shutdown();
    }
    assertEquals(320, held.size());
  }
}
