package dev.coinpicker.internal.bitcoinj;

import static dev.coinpicker.testing.TestWallet.values;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.testing.TestWallet;
import dev.coinpicker.testing.Txs;
import dev.coinpicker.testing.WalletKind;
import java.util.Arrays;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.AbstractBlockChain;
import org.bitcoinj.core.StoredBlock;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.SendRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Pins where bitcoinj throws at a double spend, and that a factory wallet does not. */
class DoubleSpendsTest {
  private static final CoinPicker PICKER = CoinPicker.builder().minDepth(0).build();

  private static Transaction fromStranger(
      TestWallet w, TransactionOutPoint coin, long sequence, long... values) {
    Transaction tx = new Transaction();
    tx.addInput(new TransactionInput(tx, new byte[0], coin, sequence));
    Arrays.stream(values)
        .forEach(value -> tx.addOutput(Coin.valueOf(value), w.wallet.currentReceiveAddress()));
    return tx;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRivalThatWasPutAsideConfirms(boolean byIdOnly) throws Exception {
    TestWallet w = WalletKind.FACTORY.with();
    TransactionOutPoint coin = new TransactionOutPoint(0, TestWallet.someHash());
    w.relay(fromStranger(w, coin, TransactionInput.NO_SEQUENCE, 60_000, 50_000));
    w.send(PICKER, w.pay(100_000));
    Transaction rival = fromStranger(w, coin, 1, 109_000);
    w.relay(rival);
    if (byIdOnly) {
      w.wallet.notifyTransactionIsInBlock(
          rival.getTxId(), w.nextBlock(), AbstractBlockChain.NewBlockType.BEST_CHAIN, 0);
    } else {
      w.mine(rival);
    }
    assertEquals(109_000, w.estimated());
  }

  @ParameterizedTest
  @CsvSource({"PLAIN,true", "FACTORY,false", "FACTORY,true", "FACTORY_RESTARTED,true"})
  void aReorganisationDoubleSpendsAFamily(WalletKind kind, boolean childConfirmed)
      throws Exception {
    TestWallet before = kind.with();
    TransactionOutPoint coin = new TransactionOutPoint(0, TestWallet.someHash());
    Transaction deposit = fromStranger(before, coin, TransactionInput.NO_SEQUENCE, 60_000, 50_000);
    before.relay(deposit);
    Transaction child = before.send(PICKER.prepare(before.wallet, before.pay(100_000)));
    before.send(PICKER, before.pay(1_000));
    StoredBlock split = before.block();
    StoredBlock last = childConfirmed ? before.block(deposit, child) : before.block(deposit);
    TestWallet w = kind.later(before);
    Transaction rival = fromStranger(w, coin, TransactionInput.NO_SEQUENCE, 109_000);
    if (kind.isFactory()) {
      w.reorganize(split, last, rival);
      assertEquals(109_000, kind.later(w).estimated());
      assertEquals(1, PICKER.unpaid(w.wallet, child).size());
    } else {
      assertThrows(RuntimeException.class, () -> w.reorganize(split, last, rival));
    }
  }

  @Test
  void aStrangersCoinThatALoserSpentIsNotCounted() throws Exception {
    TestWallet w = WalletKind.FACTORY.with(100_000);
    Transaction payment = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    w.mine();
    SendRequest joint = w.pay(70_000);
    joint.tx.addInput(payment.getOutput(Txs.amounts(payment).indexOf(50_000L)));
    Transaction loser = w.send(PICKER.prepare(w.wallet, joint));
    Transaction cancellation = w.send(PICKER.cancel(w.wallet, loser, Txs.rate(10)));
    PICKER.abandon(w.wallet, cancellation);
    w.mine(cancellation);
    assertEquals(cancellation.getOutputSum().value, w.estimated());
  }

  @Test
  void aSendIsNotUnpaidOnceTheBlockThatKilledItsParentIsUndone() throws Exception {
    TestWallet w = WalletKind.FACTORY.with();
    TransactionOutPoint coin = new TransactionOutPoint(0, TestWallet.someHash());
    w.relay(fromStranger(w, coin, TransactionInput.NO_SEQUENCE, 60_000));
    Transaction send = w.send(PICKER.prepare(w.wallet, w.pay(10_000)));
    StoredBlock split = w.block();
    StoredBlock last = w.block(fromStranger(w, coin, TransactionInput.NO_SEQUENCE, 59_000));
    assertEquals(1, PICKER.unpaid(w.wallet, send).size());
    w.reorganize(split, last);
    assertEquals(0, PICKER.unpaid(w.wallet, send).size());
  }

  @Test
  void theWinningBranchAlsoSweepsWhatItsRivalBrought() throws Exception {
    TestWallet w = WalletKind.FACTORY.with();
    TransactionOutPoint coin = new TransactionOutPoint(0, TestWallet.someHash());
    StoredBlock split = w.block();
    StoredBlock last = w.block(fromStranger(w, coin, TransactionInput.NO_SEQUENCE, 60_000));
    Transaction rival = fromStranger(w, coin, TransactionInput.NO_SEQUENCE, 59_000);
    Transaction sweep = new Transaction();
    sweep.addInput(rival.getOutput(0));
    sweep.addOutput(Coin.valueOf(58_000), w.stranger());
    w.reorganize(split, last, rival, sweep);
    assertEquals(0, w.estimated());
  }
}
