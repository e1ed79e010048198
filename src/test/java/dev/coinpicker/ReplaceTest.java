package dev.coinpicker;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static dev.coinpicker.testing.Txs.rate;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.TestWallet;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.WalletProtobufSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplaceTest {
  private static final CoinPicker FIFO = using("fifo").build();

  private final TestWallet w = new TestWallet();

  private Transaction sent(SendRequest request) throws Exception {
    return w.send(FIFO.prepare(w.wallet, request));
  }

  private static Set<TransactionOutPoint> inputs(Transaction tx) {
    return Set.copyOf(Lists.transform(tx.getInputs(), TransactionInput::getOutpoint));
  }

  private void assertRefused(String reason, Transaction tx) {
    for (Executable call :
        List.<Executable>of(
            () -> FIFO.bumpFee(w.wallet, tx, rate(90)),
            () -> FIFO.cancel(w.wallet, tx, rate(90)))) {
      String message = assertThrows(UnsupportedRequestException.class, call).getMessage();
      assertTrue(message.contains(reason), message);
    }
  }

  @EveryAlgorithm
  void aBumpTakesItsFeeFromTheChange(String algorithm) throws Exception {
    w.fund(repeat(100, 100_000));
    SendRequest request = w.pay(50_000, 1_000);
    request.memo = "rent";
    Transaction original = sent(request);
    Transaction bump =
        w.send(
            using(algorithm).longTermRate(rate(50)).build().bumpFee(w.wallet, original, rate(5)));
    assertEquals(inputs(original), inputs(bump));
    assertEquals(List.of(50_000L), w.paid(bump));
    assertEquals(705, bump.getFee().value);
    assertEquals("rent", bump.getMemo());
  }

  @EveryAlgorithm
  void aBumpAddsOnlyConfirmedUnguardedCoins(String algorithm) throws Exception {
    w.fund(51_100);
    Transaction original = sent(w.pay(50_000));
    w.chain(1, 900_000);
    WalletSettings.of(w.wallet).freeze(w.fund(800_000).get(0).getOutPointFor());
    PreparedSend bump =
        using(algorithm).longTermRate(rate(50)).build().bumpFee(w.wallet, original, rate(20));
    assertEquals(
        Set.of(LeftOut.Reason.FROZEN, LeftOut.Reason.UNCONFIRMED),
        assertThrows(UnavailableMoneyException.class, bump::preview).unavailable().keySet());
    w.fund(repeat(100, 20_000));
    assertEquals(List.of(50_000L), w.paid(w.send(bump)));
    assertEquals(List.of(20_000L, 51_100L), values(bump.plan()));
    assertEquals(4_180, bump.plan().fee().value);
  }

  @Test
  void aBumpPaysForWhatItEvictsAndForItself() throws Exception {
    w.fund(100_000);
    Transaction original = sent(w.pay(50_000));
    assertThrows(
        UnsupportedRequestException.class, () -> FIFO.bumpFee(w.wallet, original, rate(9)));
    Plan slight = FIFO.bumpFee(w.wallet, original, FeeRate.ofSatPerKvB(10_500)).preview();
    assertEquals(1_410 + 141, slight.fee().value);
    assertTrue(slight.notes().toString().contains("above the requested rate"));

    Transaction child = w.send(FIFO.speedUp(w.wallet, original, rate(30)));
    Transaction bump = w.send(FIFO.bumpFee(w.wallet, original, rate(20)));
    assertEquals(1_410 + child.getFee().value + 141, bump.getFee().value);
    assertEquals(List.of(bump), List.copyOf(w.wallet.getPendingTransactions()));
  }

  @Test
  void aBumpKeepsTheLimits() throws Exception {
    w.fund(100_000);
    Transaction original = sent(w.pay(50_000));
    PreparedSend bump =
        using("fifo").maxFee(Coin.valueOf(2_000)).build().bumpFee(w.wallet, original, rate(20));
    byte[] before = bump.request().tx.serialize();
    assertThrows(FeeCapException.class, () -> w.wallet.sendCoinsOffline(bump.request()));
    assertArrayEquals(before, bump.request().tx.serialize());
    assertTrue(original.isPending());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void recipientsBearTheIncreaseIfAsked(boolean sweep) throws Exception {
    w.fund(100_000);
    SendRequest request = sweep ? w.sweep() : w.pay(50_000);
    request.recipientsPayFees = !sweep;
    Transaction original = sent(request);
    PreparedSend bump = FIFO.bumpFee(w.wallet, original, rate(25));
    bump.request().recipientsPayFees = true;
    Transaction tx = w.send(bump);
    assertEquals(List.of(sweep ? 100_000L - 25 * 110 : 50_000L - 25 * 141), w.paid(tx));
    assertEquals(sweep ? 0 : 50_000, w.wallet.getBalance().value);
  }

  @Test
  void aBumpKeepsLockTimeVersionAndSignal() throws Exception {
    w.fund(51_100);
    SendRequest request = w.pay(50_000);
    request.tx.setVersion(2);
    request.tx.setLockTime(900_000);
    Transaction original =
        w.send(using("fifo").replaceable(true).build().prepare(w.wallet, request));
    w.fund(20_000);
    Transaction bump = w.send(FIFO.bumpFee(w.wallet, original, rate(20)));
    assertEquals(List.of(2L, 900_000L), List.of(bump.getVersion(), bump.lockTime().rawValue()));
    assertTrue(bump.getInputs().stream().allMatch(TransactionInput::isOptInFullRBF));
    Transaction cancel = w.send(FIFO.cancel(w.wallet, bump, rate(20)));
    assertTrue(cancel.isOptInFullRBF() && !cancel.isTimeLocked());
  }

  @Test
  void sendsSignalAndLockOnlyOnRequest() throws Exception {
    w.fund(100_000, 100_000);
    w.mine();
    Transaction usual = sent(w.pay(50_000));
    assertFalse(usual.isOptInFullRBF() || usual.lockTime().isSet());
    Transaction locked =
        w.send(using("fifo").antiFeeSniping(true).build().prepare(w.wallet, w.pay(50_000)));
    assertEquals(w.wallet.getLastBlockSeenHeight(), locked.lockTime().rawValue());
    assertTrue(locked.isTimeLocked() && !locked.isOptInFullRBF());
    assertEquals(2, w.complete(FIFO, w.sweep()).inputs().size(), "its change can be spent");

    w.wallet.setLastBlockSeenTime(Instant.now().minus(Duration.ofDays(3)));
    assertFalse(
        w.send(using("fifo").antiFeeSniping(true).build().prepare(w.wallet, w.pay(10_000)))
            .lockTime()
            .isSet(),
        "an old tip would mark the wallet");
  }

  @Test
  void whatCannotBeReplacedIsRefusedWithTheReason() throws Exception {
    assertRefused(
        "somebody else's",
        w.fund(w.wallet.freshReceiveAddress(), 0, 1_000).get(0).getParentTransaction());
    assertRefused("has confirmed", w.fund(100_000).get(0).getParentTransaction());
    assertRefused("not in this wallet", w.pay(1_000).tx);
    Transaction parent = sent(w.pay(10_000));
    Transaction child = sent(w.pay(10_000));
    assertRefused("would undo the payment " + child.getTxId(), parent);
    TransactionOutPoint change = child.getWalletOutputs(w.wallet).get(0).getOutPointFor();
    WalletSettings.of(w.wallet).freeze(change);
    assertRefused("frozen", child);
    WalletSettings.of(w.wallet).unfreeze(change);
    w.send(FIFO.cancel(w.wallet, child, rate(1)));
    assertRefused("replaced already", child);
  }

  @Test
  void aBumpIsRefusedIfTheOriginalConfirmsFirst() throws Exception {
    w.fund(100_000, 100_000);
    PreparedSend bump = FIFO.bumpFee(w.wallet, sent(w.pay(50_000)), rate(20));
    w.mine();
    assertThrows(
        UnsupportedRequestException.class, () -> w.wallet.sendCoinsOffline(bump.request()));
    assertEquals(148_590, w.wallet.getBalance().value);
  }

  @EveryAlgorithm
  void aCancellationIsTheFirstInputAndOneOutput(String algorithm) throws Exception {
    w.fundLegacy(40_000);
    w.fund(30_000, 35_000);
    Transaction original = sent(w.pay(100_000));
    CoinPicker picker = using(algorithm).build();

    PreparedSend cancel = picker.cancel(w.wallet, original, rate(1));
    Transaction tx = w.send(cancel);
    assertEquals(Set.of(original.getInput(0).getOutpoint()), inputs(tx));
    assertEquals(original.getFee().value + cancel.plan().vsize(), tx.getFee().value);
    assertEquals(List.of(), w.paid(tx));
    assertTrue(cancel.plan().notes().toString().contains("may still confirm"));
    assertEquals(105_000 - tx.getFee().value, w.wallet.getBalance().value);
  }

  @Test
  void aCancellationConflictsWithEveryVersion() throws Exception {
    w.fundLegacy(51_900);
    Transaction original = sent(w.pay(50_000));
    w.fund(30_000);
    Transaction bump = w.send(FIFO.bumpFee(w.wallet, original, rate(20)));
    TestWallet restarted =
        TestWallet.load(w.save(), WalletProtobufSerializer.WalletFactory.DEFAULT);
    assertEquals(
        inputs(original),
        inputs(restarted.send(FIFO.cancel(restarted.wallet, bump, rate(20)))),
        "the added coin would be cheaper");
  }

  @Test
  void aCancellationOfLittleAddsCoins() throws Exception {
    w.fund(1_500, 1_600);
    Transaction original = sent(w.pay(1_000));
    assertEquals(
        List.of(1_500L, 1_600L), values(FIFO.cancel(w.wallet, original, rate(10)).preview()));
    PreparedSend dear = FIFO.cancel(w.wallet, original, rate(50));
    assertThrows(InsufficientMoneyException.class, dear::preview);
    w.fund(20_000);
    assertEquals(List.of(original.getInput(0).getValue().value, 20_000L), values(dear.preview()));
  }

  @EveryAlgorithm
  void aChildLiftsAnIncomingPayment(String algorithm) throws Exception {
    Transaction incoming =
        w.fund(w.wallet.freshReceiveAddress(), 0, 1_000).get(0).getParentTransaction();
    CoinPicker picker = using(algorithm).payForParents(false).longTermRate(rate(90)).build();
    assertThrows(
        UnsupportedRequestException.class, () -> picker.speedUp(w.wallet, incoming, rate(20)));
    assertThrows(
        UnsupportedRequestException.class,
        () -> picker.speedUp(w.wallet, incoming, rate(20), Coin.valueOf(9_000)));
    w.fund(repeat(100, 50_000));
    PreparedSend child = picker.speedUp(w.wallet, incoming, rate(20), Coin.valueOf(100));
    Transaction tx = w.send(child);
    assertEquals(List.of(1_000L, 50_000L), values(child.plan()));
    assertEquals(20L * (incoming.getVsize() + 178) - 100, tx.getFee().value);
    assertEquals(List.of(), w.paid(tx));
    assertEquals(40 * 178, w.send(picker.bumpFee(w.wallet, tx, rate(40))).getFee().value);
  }

  @Test
  void aSecondSpeedUpReplacesTheFirstChild() throws Exception {
    Transaction incoming =
        w.fund(w.wallet.freshReceiveAddress(), 0, 90_000).get(0).getParentTransaction();
    Transaction child = w.send(FIFO.speedUp(w.wallet, incoming, rate(10), Coin.valueOf(100)));
    Transaction second = w.send(FIFO.speedUp(w.wallet, incoming, rate(40), Coin.valueOf(100)));
    assertEquals(40L * (incoming.getVsize() + 110), 100 + second.getFee().value);
    assertEquals(inputs(child), inputs(second));
    assertEquals(Set.of(incoming, second), Set.copyOf(w.wallet.getPendingTransactions()));
  }

  @Test
  void anUnsignedParentIsPricedAsSigned() throws Exception {
    w.fund(100_000);
    SendRequest request = w.pay(50_000);
    request.signInputs = false;
    assertEquals(
        1_410, FIFO.speedUp(w.wallet, sent(request), rate(20)).preview().parentFee().value);
  }

  @Test
  void aCancellationAvoidsARetiredKey() throws Exception {
    ECKey old = new ECKey();
    old.setCreationTime(Instant.ofEpochSecond(1_000));
    w.wallet.importKey(old);
    w.fund(100_000);
    SendRequest request = w.pay(50_000);
    request.changeAddress = old.toAddress(ScriptType.P2WPKH, w.wallet.network());
    Transaction original = sent(request);
    assertEquals(
        request.changeAddress, FIFO.cancel(w.wallet, original, rate(1)).request().changeAddress);
    w.wallet.setKeyRotationTime(Instant.ofEpochSecond(2_000));
    assertNull(FIFO.cancel(w.wallet, original, rate(1)).request().changeAddress);
  }
}
