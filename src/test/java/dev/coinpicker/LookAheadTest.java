package dev.coinpicker;

import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import dev.coinpicker.model.Payment;
import dev.coinpicker.testing.TestWallet;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.WalletProtobufSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LookAheadTest {
  private static final CoinPicker LEVERAGE = using("knapsack-leverage").build();

  private final TestWallet w =
      new TestWallet(BitcoinNetwork.MAINNET, WalletProtobufSerializer.WalletFactory.DEFAULT);

  private List<Payment> upcoming(long... amounts) {
    return Arrays.stream(amounts)
        .mapToObj(amount -> Payment.of(w.stranger(), Coin.valueOf(amount)))
        .toList();
  }

  private PreparedSend send(PreparedSend prepared) throws InsufficientMoneyException {
    w.wallet.sendCoinsOffline(prepared.request());
    return prepared;
  }

  @Test
  void leverageChangePaysASubsetOfTheQueue() throws Exception {
    w.fund(402_820, 5_000_000);
    PreparedSend first =
        send(LEVERAGE.prepare(w.wallet, w.pay(100_000), upcoming(120_000, 777_777, 180_000)));
    FollowUp planned = first.plan().followUp().orElseThrow();
    assertEquals(List.of(0, 2), planned.payments());

    PreparedSend second = send(first.followUp().orElseThrow());
    Transaction tx = second.request().tx;
    assertEquals(
        first.request().tx.getTxId(),
        Iterables.getOnlyElement(tx.getInputs()).getOutpoint().hash());
    assertEquals(300_000, tx.getOutputSum().value);
    assertEquals(planned.fee(), tx.getFee());
  }

  @Test
  void followUpIsPlannedAfreshWhenItsCoinIsGone() throws Exception {
    w.fund(302_510, 5_000_000);
    PreparedSend first = send(LEVERAGE.prepare(w.wallet, w.pay(100_000), upcoming(200_000)));
    first
        .request()
        .tx
        .getWalletOutputs(w.wallet)
        .forEach(change -> WalletSettings.of(w.wallet).freeze(change.getOutPointFor()));
    Plan second = w.complete(LEVERAGE, first.followUp().orElseThrow().request());
    assertEquals(List.of(5_000_000L), values(second));
    assertTrue(second.notes().toString().contains("afresh"));
  }

  @Test
  void followUpKeepsItsCoinWhenABetterOneArrives() throws Exception {
    w.fund(302_600);
    PreparedSend first = send(LEVERAGE.prepare(w.wallet, w.pay(100_000), upcoming(200_000)));
    w.fund(201_100);
    assertEquals(
        List.of(201_190L), values(w.complete(LEVERAGE, first.followUp().orElseThrow().request())));
  }

  @Test
  void changeThatLeavesTheWalletIsNotCountedOn() throws Exception {
    w.fund(302_510);
    SendRequest request = w.pay(100_000);
    request.changeAddress = w.stranger();
    assertEquals(
        Optional.empty(), LEVERAGE.preview(w.wallet, request, upcoming(200_000)).followUp());
  }

  @ParameterizedTest
  @CsvSource({"0.1,2,true", "0.9,4,false"})
  void lambdaTradesInputsForALink(String lambda, int inputs, boolean linked) throws Exception {
    for (long value : new long[] {1_000_000, 40_000, 40_001, 40_002}) {
      w.fund(value);
    }
    CoinPicker picker = using("strategic").set("strategic.lambda", lambda).build();
    PreparedSend first = send(picker.prepare(w.wallet, w.pay(100_000), upcoming(100_000)));
    PreparedSend second = send(first.followUp().orElseThrow());
    assertEquals(inputs, first.plan().inputs().size() + second.plan().inputs().size());
    assertEquals(linked, second.plan().inputs().get(0).txId().equals(first.request().tx.getTxId()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"strategic", "knapsack-leverage"})
  void withNothingUpcomingThePlanNamesTheFallback(String algorithm) throws Exception {
    w.fund(1_000_000);
    Plan plan = w.complete(using(algorithm).build(), w.pay(100_000));
    assertEquals("myopic", plan.algorithm());
    assertTrue(plan.notes().get(0).contains("no upcoming payment"));
  }

  @Test
  void thereIsNoPlanBeforeTheSend() {
    assertThrows(IllegalStateException.class, LEVERAGE.prepare(w.wallet, w.pay(100_000))::followUp);
  }
}
