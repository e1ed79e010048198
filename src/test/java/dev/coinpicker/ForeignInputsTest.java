package dev.coinpicker;

import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.Txs.amounts;
import static dev.coinpicker.testing.Txs.inputsOf;
import static dev.coinpicker.testing.Txs.rate;
import static dev.coinpicker.testing.Txs.wire;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.EveryWallet;
import dev.coinpicker.testing.TestWallet;
import dev.coinpicker.testing.WalletKind;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.SendRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Somebody else's inputs, as in a payjoin or a trade. */
class ForeignInputsTest {
  private static final CoinPicker PICKER = CoinPicker.builder().build();
  private final TestWallet other = new TestWallet();

  private static TransactionOutPoint addBare(SendRequest request, Coin value) {
    TransactionOutPoint coin = new TransactionOutPoint(1, TestWallet.someHash());
    request.tx.addInput(new TransactionInput(request.tx, new byte[0], coin, value));
    return coin;
  }

  @EveryWallet
  void itCountsTowardsTheAmountAndOnlyOursAreSigned(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    TransactionOutput theirs = other.fund(40_000).get(0);
    SendRequest request = w.pay(120_000);
    request.tx.addInput(theirs);
    Transaction tx = w.send(PICKER.prepare(w.wallet, request));
    assertEquals(2_090, tx.getFee().value);
    assertEquals(
        List.of(false, true), Lists.transform(tx.getInputs(), TransactionInput::hasWitness));
    assertTrue(theirs.isAvailableForSpending(), "the other wallet's coin is left as it was");

    w = kind.later(w);
    Transaction bump = w.send(PICKER.bumpFee(w.wallet, tx, rate(20)));
    assertEquals(inputsOf(tx), inputsOf(bump));
    assertEquals(20_000 - 4_180, w.estimated());
    w = kind.later(w);
    assertEquals(
        inputsOf(tx).subList(1, 2), inputsOf(w.send(PICKER.cancel(w.wallet, bump, rate(1)))));
    assertEquals(100_000 - 4_180 - 110, w.estimated());
  }

  @EveryAlgorithm
  void itIsPricedAtItsTypeOrAtTheStatedSize(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(100_000);
    CoinPicker picker = using(algorithm).build();
    SendRequest legacy = w.pay(120_000);
    legacy.tx.addInput(other.fundLegacy(40_000).get(0));
    assertEquals(141 + 148, picker.preview(w.wallet, legacy).vsize());

    SendRequest stated = w.pay(120_000);
    TransactionOutPoint coin = addBare(stated, Coin.valueOf(40_000));
    assertEquals(
        10 * (141 + 200),
        w.send(picker.prepare(w.wallet, stated).inputSize(coin, 200)).getFee().value);
  }

  @EveryWallet
  void aHeldPlanIsRefusedOnceTheStatedValueProvesWrong(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    Transaction parent = new Transaction();
    parent.addInput(TestWallet.someHash(), 0, ScriptBuilder.createEmpty());
    parent.addOutput(Coin.valueOf(90_000), w.stranger());
    parent.addOutput(Coin.valueOf(1_000), w.wallet.freshReceiveAddress());
    TransactionOutPoint coin = new TransactionOutPoint(0, parent.getTxId());
    SendRequest request = w.pay(120_000);
    request.tx.addInput(new TransactionInput(request.tx, new byte[0], coin, Coin.valueOf(40_000)));
    PreparedSend send = PICKER.prepare(w.wallet, request).inputSize(coin, 68);
    send.hold(Duration.ofHours(1));

    w.mine(parent);
    assertThrows(UnsupportedRequestException.class, () -> w.wallet.completeTx(request));
    Plan afresh = send.hold(Duration.ofHours(1));
    assertEquals(190_000 - 120_000 - 2_090, afresh.change().value);
  }

  @Test
  void anUnknownValueOrSizeIsRefusedByName() {
    TestWallet w = TestWallet.with(100_000);
    for (Coin value : Arrays.asList(null, Coin.valueOf(40_000))) {
      SendRequest request = w.pay(50_000);
      TransactionOutPoint coin = addBare(request, value);
      String message = w.refused(UnsupportedRequestException.class, PICKER, request).getMessage();
      assertTrue(
          message.contains(coin.toString())
              && message.contains(value == null ? "value" : "inputSize"),
          message);
    }
  }

  @EveryWallet
  void aSweepOrARecipientWhoPaysLosesNoneOfIt(WalletKind kind) throws Exception {
    for (boolean sweep : new boolean[] {false, true}) {
      TestWallet w = kind.with(100_000);
      SendRequest request = sweep ? w.sweep() : w.pay(140_000);
      request.recipientsPayFees = !sweep;
      request.tx.addInput(other.fund(40_000).get(0));
      assertEquals(List.of(140_000L - 1_780), amounts(w.send(PICKER.prepare(w.wallet, request))));
    }
  }

  @Test
  void itsChangeIsNotSpentWhileTheOtherCanTakeItBack() throws Exception {
    TestWallet w = TestWallet.with(100_000);
    SendRequest request = w.pay(50_000);
    request.tx.addInput(other.fund(40_000).get(0));
    w.send(PICKER.prepare(w.wallet, request));
    w.refused(UnavailableMoneyException.class, PICKER, w.pay(10_000));
  }

  @EveryWallet
  void oneThatAPendingSendSpendsIsRefused(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000, 100_000);
    TransactionOutput theirs = other.fund(40_000).get(0);
    SendRequest first = w.pay(120_000);
    first.tx.addInput(theirs);
    w.send(PICKER.prepare(w.wallet, first));
    SendRequest second = w.pay(110_000, 20_000);
    second.tx.addInput(theirs);
    String message =
        kind.later(w).refused(UnsupportedRequestException.class, PICKER, second).getMessage();
    assertTrue(message.contains("spent already"), message);
  }

  @EveryWallet
  void onceItIsSpentElsewhereSpendingOursSettlesWhatIsUnpaid(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    TransactionOutput theirs = other.fund(40_000).get(0);
    SendRequest request = w.pay(120_000);
    request.tx.addInput(theirs);
    Transaction lost = w.send(PICKER.prepare(w.wallet, request));
    w.mine(other.spending(List.of(theirs), 39_000));
    w = kind.later(w);
    assertEquals(List.of(), PICKER.unpaid(w.wallet, lost));
    w.mine(w.send(PICKER.prepare(w.wallet, w.pay(1_000))));
    assertEquals(Coin.valueOf(120_000), PICKER.unpaid(w.wallet, lost).get(0).amount());
  }

  @ParameterizedTest
  @CsvSource({"PLAIN,false", "PLAIN,true", "PLAIN_RESTARTED,false", "FACTORY,true"})
  void aCoinThatWePaidThemStaysTheirsWhenTheSendLoses(WalletKind kind, boolean undone)
      throws Exception {
    TestWallet w = kind.with(100_000);
    Transaction earlier = w.send(PICKER.prepare(w.wallet, w.pay(40_000)));
    w.mine();
    SendRequest request = w.pay(60_000);
    request.tx.addInput(wire(earlier).getOutput(amounts(earlier).indexOf(40_000L)));
    Transaction joint = w.send(PICKER.prepare(w.wallet, request));
    Transaction cancel = w.send(PICKER.cancel(w.wallet, joint, rate(1)));
    PICKER.abandon(w.wallet, cancel);
    if (undone) {
      w.reorganize(w.block(), w.block(joint));
    }
    w = kind.later(w);
    w.mine(cancel);
    assertEquals(cancel.getOutputSum().value, w.estimated());
  }
}
