package dev.coinpicker.internal.reading;

import static dev.coinpicker.testing.TestWallet.values;
import static dev.coinpicker.testing.Txs.assertUnsupported;
import static dev.coinpicker.testing.Txs.inputsOf;
import static dev.coinpicker.testing.Txs.rate;
import static dev.coinpicker.testing.Txs.stripped;
import static dev.coinpicker.testing.Txs.warned;
import static dev.coinpicker.testing.Txs.wire;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.LeftOut;
import dev.coinpicker.Plan;
import dev.coinpicker.UnavailableMoneyException;
import dev.coinpicker.testing.EveryWallet;
import dev.coinpicker.testing.TestWallet;
import dev.coinpicker.testing.WalletKind;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.SendRequest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Only the wallet's own transactions are trusted as its own. */
class AuthorshipTest {
  private static final CoinPicker PICKER = CoinPicker.builder().build();

  /** Returns an unsigned spend of a coin that pays the wallet. */
  private static Transaction forged(TestWallet w, TransactionOutPoint coin, long amount) {
    Transaction tx = new Transaction();
    tx.addInput(coin.hash(), coin.index(), ScriptBuilder.createEmpty());
    tx.addOutput(Coin.valueOf(amount), w.wallet.currentChangeAddress());
    return tx;
  }

  @EveryWallet
  void aForgedRivalReplacesNothing(WalletKind kind) throws Exception {
    for (long amount : new long[] {99_000, 10_000}) {
      TestWallet w = kind.with(100_000);
      Transaction payment = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
      w = kind.later(w);
      w.relay(forged(w, inputsOf(payment).get(0), amount));
      w = kind.later(w);
      assertTrue(w.rebroadcast().contains(payment));
      assertEquals(List.of(48_590L), values(PICKER.preview(w.wallet, w.sweep())));
      Transaction bump = w.send(PICKER.bumpFee(w.wallet, payment, rate(20)));
      assertEquals(2_820, bump.getFee().value, "the forged fee need not be outbid");
      w.mine(bump);
      assertEquals(47_180, w.estimated());
    }
  }

  @EveryWallet
  void aForgedSpendMakesNoOwnChange(WalletKind kind) throws Exception {
    TestWallet before = kind.with();
    Transaction claim = forged(before, before.fund(100_000).get(0).getOutPointFor(), 99_000);
    before.relay(claim);
    before.rebroadcast();
    TestWallet w = kind.later(before);
    assertEquals(
        Set.of(LeftOut.Reason.UNCONFIRMED),
        w.refused(UnavailableMoneyException.class, PICKER, w.pay(10_000)).unavailable().keySet());
    assertUnsupported(
        "no signature that verifies", () -> PICKER.bumpFee(w.wallet, claim, rate(50)));
    PICKER.abandon(w.wallet, claim);
    assertEquals(List.of(100_000L), values(PICKER.preview(w.wallet, w.pay(10_000))));
  }

  @EveryWallet
  void aSignatureOfAnotherTransactionProvesNothing(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    Transaction payment = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    Transaction rival = forged(w, inputsOf(payment).get(0), 60_000);
    rival.replaceInput(0, rival.getInput(0).withWitness(payment.getInput(0).getWitness()));
    w.relay(rival);
    assertEquals(Set.of(payment), kind.later(w).rebroadcast());
  }

  @ParameterizedTest
  @CsvSource({"PLAIN,false", "PLAIN,true", "FACTORY,false", "FACTORY,true"})
  void anotherDevicesReplacementCountsIfItsSignatureIsThere(WalletKind kind, boolean witness)
      throws Exception {
    TestWallet w = kind.with(100_000);
    Transaction payment = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    Context here = Context.get();
    TestWallet other = w.twin(kind.factory());
    other.relay(payment);
    Transaction bump = other.send(PICKER.bumpFee(other.wallet, payment, rate(20)));
    Context.propagate(here);
    w.relay(witness ? bump : stripped(bump));
    assertEquals(Set.of(witness ? bump : payment), w.pending());
    w.mine(stripped(bump));
    assertEquals(47_180, w.estimated());
    assertEquals(List.of(), PICKER.unpaid(w.wallet, payment));
  }

  @EveryWallet
  void whatIsSignedElsewhereIsKnownByItsRecord(WalletKind kind) throws Exception {
    TestWallet before = kind.with(100_000);
    SendRequest request = before.pay(50_000);
    request.signInputs = false;
    PICKER.prepare(before.wallet, request).hold(Duration.ofHours(1));
    before.wallet.completeTx(request);
    TestWallet w = kind.later(before);
    w.relay(request.tx);
    assertEquals(List.of(), warned(PICKER.bumpFee(w.wallet, request.tx, rate(20)).preview()));
  }

  @EveryWallet
  void aCopyWithAScriptBesideItsWitnessProvesNothing(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    Transaction payment = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    Transaction bump = w.send(PICKER.bumpFee(w.wallet, payment, rate(20)));
    PICKER.abandon(w.wallet, bump);
    Transaction copy = wire(bump);
    copy.replaceInput(0, copy.getInput(0).withScriptSig(new ScriptBuilder().number(1).build()));
    w.relay(copy);
    assertEquals(Set.of(payment), kind.later(w).rebroadcast());
  }

  @EveryWallet
  void aSignedLegacySendTakesThePlaceOfItsCommittedDraft(WalletKind kind) throws Exception {
    TestWallet w = kind.with();
    TransactionOutput coin = w.fundLegacy(100_000).get(0);
    SendRequest request = w.sweep();
    request.signInputs = false;
    Transaction signed = wire(w.send(PICKER.prepare(w.wallet, request)));
    signed.getInput(0).connect(wire(coin.getParentTransaction()).getOutput(0));
    w.wallet.signTransaction(SendRequest.forTx(signed));
    w = kind.later(w);
    PICKER.holds(w.wallet);
    w.wallet.commitTx(wire(signed));
    w = kind.later(w);
    assertEquals(Set.of(signed), w.rebroadcast());
    Plan bump = PICKER.bumpFee(w.wallet, signed, rate(20)).preview();
    assertEquals(
        List.of(Coin.valueOf(100_000).subtract(bump.fee())), bump.outputs(), "a sweep still");
  }
}
