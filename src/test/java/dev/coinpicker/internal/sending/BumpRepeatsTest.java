package dev.coinpicker.internal.sending;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.Txs.amountTo;
import static dev.coinpicker.testing.Txs.amounts;
import static dev.coinpicker.testing.Txs.assertUnsupported;
import static dev.coinpicker.testing.Txs.inputsOf;
import static dev.coinpicker.testing.Txs.rate;
import static dev.coinpicker.testing.Txs.warned;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.Warning;
import dev.coinpicker.testing.EveryWallet;
import dev.coinpicker.testing.TestWallet;
import dev.coinpicker.testing.WalletKind;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.Script;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.KeyChain;
import org.bitcoinj.wallet.SendRequest;
import org.junit.jupiter.api.Test;

/** A bump repeats the request that the record has. */
class BumpRepeatsTest {
  private static final CoinPicker PICKER = CoinPicker.builder().build();

  private static List<Script> scripts(Transaction tx) {
    return tx.getOutputs().stream().map(TransactionOutput::getScriptPubKey).toList();
  }

  @EveryWallet
  void theOrderOfOutputsHolds(WalletKind kind) throws Exception {
    for (boolean shuffle : new boolean[] {false, true}) {
      TestWallet w = kind.with(500_000);
      SendRequest request = w.pay(9_000);
      for (long amount : new long[] {7_000, 8_000, 7_000, 60_000}) {
        request.tx.addOutput(Coin.valueOf(amount), w.stranger());
      }
      request.shuffleOutputs = shuffle;
      Transaction original = w.send(PICKER.prepare(w.wallet, request));
      w = kind.later(w);
      assertEquals(
          scripts(original), scripts(w.send(PICKER.bumpFee(w.wallet, original, rate(20)))));
    }
  }

  @EveryWallet
  void aPaymentToAnOwnAddressIsNoChange(WalletKind kind) throws Exception {
    for (KeyChain.KeyPurpose chain :
        List.of(KeyChain.KeyPurpose.RECEIVE_FUNDS, KeyChain.KeyPurpose.CHANGE)) {
      TestWallet w = kind.with(57_410);
      Address own = w.wallet.freshAddress(chain);
      SendRequest request = w.pay(50_000);
      request.tx.addOutput(Coin.valueOf(6_000), own);
      Transaction original = w.send(PICKER.prepare(w.wallet, request));
      w.fund(30_000);
      w = kind.later(w);
      assertTrue(amounts(w.send(PICKER.bumpFee(w.wallet, original, rate(20)))).contains(6_000L));
    }
  }

  @Test
  void withoutARecordAnOwnReceiveAddressIsStillNoChange() throws Exception {
    TestWallet w = TestWallet.with(57_720);
    Address own = w.wallet.freshReceiveAddress();
    SendRequest request = w.pay(50_000);
    request.tx.addOutput(Coin.valueOf(6_000), own);
    Transaction byStock = w.wallet.sendCoinsOffline(request);
    w.fund(30_000);
    PreparedSend bump = PICKER.bumpFee(w.wallet, byStock, rate(20));
    assertEquals(6_000, amountTo(own, w.send(bump)));
    assertEquals(List.of(Warning.Kind.CHANGE_INFERRED), warned(bump.plan()));
  }

  @EveryWallet
  void changeToAChosenAddressBearsTheIncrease(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000, 900_000);
    SendRequest request = w.pay(950_000);
    request.changeAddress = w.stranger();
    Transaction original = w.send(PICKER.prepare(w.wallet, request));
    w.fund(30_000);
    w = kind.later(w);
    Transaction bump = w.send(PICKER.bumpFee(w.wallet, original, rate(20)));
    assertEquals(50_000 - bump.getFee().value, amountTo(request.changeAddress, bump));
    w = kind.later(w);
    assertEquals(List.of(), w.paid(w.send(PICKER.cancel(w.wallet, bump, rate(20)))));
  }

  @EveryWallet
  void aSweepShrinksAndAddsNoCoin(WalletKind kind) throws Exception {
    for (boolean chosen : new boolean[] {false, true}) {
      TestWallet w = kind.with();
      TransactionOutPoint coin = w.fund(100_000).get(0).getOutPointFor();
      SendRequest sweep =
          SendRequest.emptyWallet(chosen ? w.stranger() : w.wallet.freshReceiveAddress());
      sweep.feePerKb = Coin.valueOf(10_000);
      CoinPicker picker = chosen ? PICKER.toBuilder().spendOnly(List.of(coin)).build() : PICKER;
      Transaction tx = w.send(picker.prepare(w.wallet, sweep));
      w.fund(500_000);
      for (long satPerVb : new long[] {20, 30}) {
        w = kind.later(w);
        tx = w.send(PICKER.bumpFee(w.wallet, tx, rate(satPerVb)));
        assertEquals(List.of(coin), inputsOf(tx));
        assertEquals(List.of(100_000 - 110 * satPerVb), amounts(tx));
      }
    }
  }

  @EveryWallet
  void aConsolidationShrinksAndAddsNoCoin(WalletKind kind) throws Exception {
    TestWallet w = kind.with(repeat(20, 20_000, 5_000_000));
    Transaction merge = w.send(PICKER.consolidate(w.wallet, rate(1), Coin.valueOf(1_000)));
    w = kind.later(w);
    Transaction bump = w.send(PICKER.bumpFee(w.wallet, merge, rate(3)));
    assertEquals(inputsOf(merge), inputsOf(bump));
    assertEquals(scripts(merge), scripts(bump));
  }

  @EveryWallet
  void aChangelessSendOfNamedCoinsIsRefusedWithTheWayOut(WalletKind kind) throws Exception {
    TestWallet before = kind.with();
    List<TransactionOutput> coins = before.fund(51_100, 500_000);
    Transaction original =
        before.send(
            PICKER.toBuilder()
                .spendOnly(List.of(coins.get(0).getOutPointFor()))
                .build()
                .prepare(before.wallet, before.pay(50_000)));
    TestWallet w = kind.later(before);
    PreparedSend bump = PICKER.bumpFee(w.wallet, original, rate(20));
    assertUnsupported("recipientsPayFees", bump::preview);
    bump.request().recipientsPayFees = true;
    assertEquals(List.of(Coin.valueOf(48_900)), bump.preview().outputs());
    CoinPicker naming = PICKER.toBuilder().mustSpend(coins.get(1).getOutPointFor()).build();
    assertEquals(List.of(50_000L), w.paid(w.send(naming.bumpFee(w.wallet, original, rate(20)))));
  }

  @EveryWallet
  void recipientsWhoPaidTheFeeDoNotPayTheIncreaseWhileThereIsChange(WalletKind kind)
      throws Exception {
    TestWallet w = kind.with(100_000);
    SendRequest request = w.pay(50_000);
    request.recipientsPayFees = true;
    Transaction original = w.send(PICKER.prepare(w.wallet, request));
    w = kind.later(w);
    assertEquals(List.of(48_590L), w.paid(w.send(PICKER.bumpFee(w.wallet, original, rate(20)))));
  }

  @EveryWallet
  void aSecondSpeedUpReplacesTheFirstChild(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    Transaction parent = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    w.send(PICKER.speedUp(w.wallet, parent, rate(20)));
    w = kind.later(w);
    Transaction second = w.send(PICKER.speedUp(w.wallet, parent, rate(40)));
    assertEquals(Set.of(parent, second), w.pending());
    assertEquals(40 * (parent.getVsize() + 110L), 1_410 + second.getFee().value);
  }

  @EveryWallet
  void aCoinThatTheAppsSelectorWithheldIsNotAdded(WalletKind kind) throws Exception {
    TestWallet before = kind.with();
    List<TransactionOutput> coins = before.fund(51_100, 500_000, 51_100);
    SendRequest labelled = before.pay(50_000);
    labelled.coinSelector = (target, offered) -> new CoinSelection(coins.subList(0, 1));
    Transaction chosen = before.send(PICKER.prepare(before.wallet, labelled));
    SendRequest open = before.pay(50_000);
    open.allowUnconfirmed();
    Transaction any = before.send(PICKER.prepare(before.wallet, open));
    TestWallet w = kind.later(before);
    assertUnsupported("must-spend", PICKER.bumpFee(w.wallet, chosen, rate(20))::preview);
    assertEquals(2, PICKER.bumpFee(w.wallet, any, rate(20)).preview().inputs().size());
  }
}
