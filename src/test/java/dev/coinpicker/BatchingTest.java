package dev.coinpicker;

import static dev.coinpicker.testing.Txs.amounts;
import static dev.coinpicker.testing.Txs.assertUnsupported;
import static dev.coinpicker.testing.Txs.inputsOf;
import static dev.coinpicker.testing.Txs.rate;
import static dev.coinpicker.testing.Txs.stripped;
import static dev.coinpicker.testing.Txs.warned;
import static dev.coinpicker.testing.Txs.wire;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.Lists;
import dev.coinpicker.model.Payment;
import dev.coinpicker.testing.EveryWallet;
import dev.coinpicker.testing.TestWallet;
import dev.coinpicker.testing.WalletKind;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.StoredBlock;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;

class BatchingTest {
  private static final CoinPicker PICKER = CoinPicker.builder().build();

  private static Payment payment(TestWallet w, long amount) {
    return Payment.of(w.stranger(), Coin.valueOf(amount));
  }

  private static Transaction add(TestWallet w, Transaction tx, Payment... payments)
      throws Exception {
    return w.send(PICKER.addPayments(w.wallet, tx, List.of(payments), rate(10)));
  }

  @EveryWallet
  void earlierPaymentsStayAndThePlanSaysWhatIsSaved(WalletKind kind) throws Exception {
    TestWallet w = kind.with(1_000_000);
    Transaction first = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    w = kind.later(w);
    PreparedSend batch = PICKER.addPayments(w.wallet, first, List.of(payment(w, 7_000)), rate(10));
    Transaction tx = w.send(batch);
    assertEquals(List.of(7_000L, 50_000L), w.paid(tx));
    assertEquals(amounts(first).indexOf(50_000L), amounts(tx).indexOf(50_000L));
    assertEquals(1_730, tx.getFee().value, "nodes want a higher rate than 1,410 sat on 561 WU");
    assertEquals(1_410 - 320, batch.plan().saving().value);
    assertEquals(List.of(), warned(batch.plan()));
    assertEquals(Set.of(tx), w.pending());
  }

  @Test
  void aLargeBatchAtALowRateSavesNothing() throws Exception {
    TestWallet w = TestWallet.with(1_000_000);
    SendRequest request = w.pay(50_000, 1_000);
    Transaction first = w.send(PICKER.prepare(w.wallet, request));
    Plan plan = PICKER.addPayments(w.wallet, first, List.of(payment(w, 7_000)), rate(1)).preview();
    assertEquals(141 + 172, plan.fee().value, "the least that nodes accept");
    assertEquals(List.of(Warning.Kind.SAVES_NOTHING), warned(plan));
    assertEquals(Coin.ZERO, plan.saving());
  }

  @Test
  void aBatchKeepsTheGuardsAndCanBeHeld() throws Exception {
    TestWallet w = TestWallet.with(60_000);
    Transaction first = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    WalletSettings.of(w.wallet).freeze(w.fund(900_000).get(0).getOutPointFor());
    PreparedSend batch = PICKER.addPayments(w.wallet, first, List.of(payment(w, 70_000)), rate(10));
    assertThrows(UnavailableMoneyException.class, batch::preview);
    w.fund(100_000);
    batch.hold(Duration.ofHours(1));
    w.refused(UnavailableMoneyException.class, PICKER, w.pay(1_000));
    assertEquals(List.of(50_000L, 70_000L), w.paid(w.send(batch)));
    assertThrows(
        Wallet.DustySendRequested.class, () -> add(w, batch.request().tx, payment(w, 100)));
    assertThrows(IllegalArgumentException.class, () -> add(w, batch.request().tx));
  }

  @EveryWallet
  void unpaidIsWhatTheConfirmedVersionLeftOut(WalletKind kind) throws Exception {
    for (int winner = 0; winner < 4; winner++) {
      TestWallet w = kind.with(1_000_000);
      Payment twice = payment(w, 7_000);
      List<Payment> all =
          List.of(
              payment(w, 50_000),
              twice,
              Payment.of(w.wallet.freshReceiveAddress(), Coin.valueOf(9_000)),
              twice);
      Transaction tx = new Transaction();
      tx.addOutput(new TransactionOutput(tx, all.get(0).amount(), all.get(0).script()));
      SendRequest request = SendRequest.forTx(tx);
      request.feePerKb = Coin.valueOf(10_000);
      List<Transaction> versions = Lists.newArrayList(w.send(PICKER.prepare(w.wallet, request)));
      versions.add(add(w, versions.get(0), all.get(1), all.get(2)));
      w = kind.later(w);
      versions.add(add(w, versions.get(1), all.get(3)));
      versions.add(w.send(PICKER.cancel(w.wallet, versions.get(2), rate(1))));
      for (Transaction version : versions) {
        assertEquals(List.of(), PICKER.unpaid(w.wallet, version));
      }
      w.mine(versions.get(winner));
      w = kind.later(w);
      int[] made = {1, 3, 4, 0};
      for (int asked = 0; asked < 4; asked++) {
        assertEquals(
            ImmutableMultiset.copyOf(all.subList(Math.min(made[winner], made[asked]), made[asked])),
            ImmutableMultiset.copyOf(PICKER.unpaid(w.wallet, versions.get(asked))));
      }
    }
  }

  @EveryWallet
  void aRecipientWhoBoreMoreOfTheFeeIsPaid(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    Transaction first = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    PreparedSend bump = PICKER.bumpFee(w.wallet, first, rate(30)).takeFeeFrom(0);
    w.mine(w.send(bump));
    assertEquals(List.of(), PICKER.unpaid(kind.later(w).wallet, first));
  }

  @EveryWallet
  void unpaidOutlastsAReplayAndThePruningOfTheRecord(WalletKind kind) throws Exception {
    TestWallet w = kind.with(1_000_000);
    Payment added = payment(w, 7_000);
    Transaction first = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    Transaction second = add(w, first, added);
    w.mine(first);
    for (int block = 0; block < 30; block++) {
      w.mine();
    }
    w.send(PICKER.prepare(w.wallet, w.pay(1_000)));
    assertEquals(List.of(added), PICKER.unpaid(kind.later(w).wallet, second));
    w.replay();
    assertEquals(List.of(added), PICKER.unpaid(kind.later(w).wallet, wire(second)));
  }

  @Test
  void unpaidFollowsAReorganisation() throws Exception {
    TestWallet w = WalletKind.FACTORY.with(1_000_000);
    Payment added = payment(w, 7_000);
    Transaction first = w.wallet.sendCoinsOffline(w.pay(50_000));
    Transaction second = add(w, first, added);
    StoredBlock split = w.block();
    StoredBlock old = w.block(first);
    assertEquals(List.of(added), PICKER.unpaid(w.wallet, second));
    StoredBlock empty = w.reorganize(split, old);
    assertEquals(List.of(), PICKER.unpaid(w.wallet, second));
    StoredBlock withSecond = w.reorganize(split, empty, second);
    assertEquals(List.of(), PICKER.unpaid(w.wallet, second));
    w.reorganize(split, withSecond, first);
    assertEquals(List.of(added), PICKER.unpaid(w.wallet, second));
    assertEquals(948_590, w.estimated());
  }

  @Test
  void aStrangersTransactionHasNoUnpaidPayments() {
    TestWallet w = new TestWallet();
    Transaction incoming = w.fund(5_000).get(0).getParentTransaction();
    assertUnsupported("not known to be a send", () -> PICKER.unpaid(w.wallet, incoming));
  }

  @EveryWallet
  void anAddedPaymentDoesNotComeToBearTheFee(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    SendRequest request = w.pay(50_000);
    request.recipientsPayFees = true;
    Transaction batch = add(w, w.send(PICKER.prepare(w.wallet, request)), payment(w, 49_800));
    assertEquals(List.of(48_590L, 49_800L), amounts(batch));
    w = kind.later(w);
    assertEquals(
        List.of(45_970L, 49_800L), amounts(w.send(PICKER.bumpFee(w.wallet, batch, rate(30)))));
  }

  @EveryWallet
  void changeThatWasTakenForAPaymentIsNotUnpaid(WalletKind kind) throws Exception {
    TestWallet w = kind.with();
    Transaction unrecorded = w.spending(w.fund(100_000), 30_000, 20_000);
    unrecorded.addOutput(Coin.valueOf(48_000), w.stranger());
    Transaction bump = w.send(PICKER.bumpFee(w.wallet, w.commit(unrecorded), rate(30)));
    w.mine(unrecorded);
    assertEquals(List.of(), PICKER.unpaid(kind.later(w).wallet, bump));
  }

  @Test
  void norIsItOnceACancellationHasConfirmed() throws Exception {
    TestWallet w = new TestWallet();
    Transaction unrecorded = w.spending(w.fund(100_000), 30_000, 20_000);
    Address shop = w.stranger();
    unrecorded.addOutput(Coin.valueOf(48_000), shop);
    Transaction bump = w.send(PICKER.bumpFee(w.wallet, w.commit(unrecorded), rate(30)));
    w.mine(w.send(PICKER.cancel(w.wallet, bump, rate(1))));
    assertEquals(List.of(Payment.of(shop, Coin.valueOf(48_000))), PICKER.unpaid(w.wallet, bump));
  }

  @EveryWallet
  void aRestoredWalletDoesNotTakeOneLostVersionForAll(WalletKind kind) throws Exception {
    TestWallet w = kind.with(60_000);
    Transaction first = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    w.fund(100_000);
    Payment added = payment(w, 70_000);
    Transaction refused = add(w, first, added);
    PICKER.abandon(w.wallet, refused);
    CoinPicker other = PICKER.toBuilder().spendOnly(inputsOf(refused).subList(1, 2)).build();
    Transaction taker = w.send(other.prepare(w.wallet, w.pay(1_000)));

    w = w.twin(kind.factory());
    w.relay(stripped(first));
    w.mine(taker);
    w = kind.later(w);
    assertEquals(List.of(), PICKER.unpaid(w.wallet, first));
    assertEquals(List.of(), PICKER.unpaid(w.wallet, refused), "the first can still confirm");
    w.mine(first);
    assertEquals(List.of(added), PICKER.unpaid(w.wallet, refused));
  }

  @EveryWallet
  void unpaidRefusesWhereAReplayHasLostTheFirstCoin(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    w.send(PICKER.prepare(w.wallet, w.pay(40_000)));
    Transaction first = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    w.fund(100_000);
    Transaction refused = add(w, first, payment(w, 70_000));
    PICKER.abandon(w.wallet, refused);
    CoinPicker other = PICKER.toBuilder().spendOnly(inputsOf(refused).subList(1, 2)).build();
    w.mine(w.send(other.prepare(w.wallet, w.pay(1_000))));

    w.replay();
    TestWallet replayed = kind.later(w);
    assertUnsupported("cannot tell", () -> PICKER.unpaid(replayed.wallet, wire(refused)));
  }

  @EveryWallet
  void aSendThatIsRuledOutStaysUnpaidWhenAnotherTakesItsFirstCoin(WalletKind kind)
      throws Exception {
    TestWallet w = kind.with(60_000, 70_000);
    Transaction lost = w.send(PICKER.prepare(w.wallet, w.pay(100_000)));
    PICKER.abandon(w.wallet, lost);
    CoinPicker other = PICKER.toBuilder().spendOnly(inputsOf(lost).subList(1, 2)).build();
    w.mine(w.send(other.prepare(w.wallet, w.pay(59_000, 1_000))));
    assertEquals(
        inputsOf(lost).get(0), inputsOf(w.send(PICKER.prepare(w.wallet, w.pay(20_000)))).get(0));
    assertEquals(1, PICKER.unpaid(kind.later(w).wallet, lost).size());
  }
}
