package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.UnsupportedRequestException;
import dev.coinpicker.model.Payment;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;

/** What others send to a wallet: deposits, their replacements, and forgeries. */
final class Strangers {
  private final Life life;
  private final TestNetwork network;

  /** The coin that each deposit spends. */
  private final Map<Transaction, TransactionOutput> deposits = new LinkedHashMap<>();

  Strangers(Life life) {
    this.life = life;
    network = life.network;
  }

  /** Gives the wallet confirmed coins, for good. */
  void fund(long... values) throws Exception {
    network.submit(deposit(life.strangersCoin(), Arrays.stream(values), 50_000));
    network.mineAll();
    life.firmHeight = network.height();
  }

  void deposit() throws Exception {
    announce(
        deposit(
            life.strangersCoin(),
            amounts(life.random.nextInt(1, 5)),
            life.random.nextLong(400, 5_000)));
  }

  /** A stranger replaces a pending payment, perhaps by one that pays the wallet nothing. */
  void replaceDeposit() throws Exception {
    NodeMempool mempool = network.mempool();
    List<Transaction> choices =
        deposits.keySet().stream()
            .filter(tx -> mempool.has(tx) && !(life.plain && Miners.isTangled(life, List.of(tx))))
            .toList();
    if (!choices.isEmpty()) {
      Transaction old = life.any(choices);
      // Far above any rate among the descendants, so that a node takes it.
      announce(rival(old, 2 * mempool.fee(mempool.family(old)) + 60_000));
      life.note("stranger's replacement");
    }
  }

  /** Returns another use of a deposit's coin, which nobody has seen yet. */
  Transaction rival(Transaction deposit, long fee) {
    return deposit(deposits.get(deposit), amounts(life.random.nextInt(2)), fee);
  }

  private LongStream amounts(int count) {
    return life.random.doubles(count, 3, 6.3).mapToLong(power -> (long) Math.pow(10, power));
  }

  private Transaction deposit(TransactionOutput coin, LongStream amounts, long fee) {
    Transaction tx =
        TestNetwork.deposit(
            coin,
            amounts
                .mapToObj(
                    amount ->
                        Payment.of(
                            amount < 5_000_000 && life.oneIn(25)
                                ? life.excluded
                                : life.wallet.freshReceiveAddress(),
                            Coin.valueOf(amount)))
                .toList(),
            fee);
    int last = tx.getOutputs().size() - 1;
    tx.replaceOutput(
        last,
        new TransactionOutput(tx, tx.getOutput(last).getValue(), life.partner.script.program()));
    Transaction kept = life.ledger.add(tx);
    deposits.put(kept, coin);
    life.note("deposit", kept);
    return kept;
  }

  private void announce(Transaction tx) throws Exception {
    network.submit(tx);
    life.receive(tx);
  }

  /** A peer sends an unsigned spend of the wallet's coins, which promises it nearly all back. */
  void forge() throws Exception {
    List<TransactionOutPoint> contested =
        life.pending().stream()
            .flatMap(tx -> Ledger.inputs(tx).stream())
            .filter(life.ledger.ownOutputs()::containsKey)
            .toList();
    List<TransactionOutput> unspent = life.coins();
    Transaction forged = new Transaction();
    if (!contested.isEmpty() && !life.oneIn(4)) {
      claim(forged, life.any(contested));
    }
    if (!unspent.isEmpty() && (forged.getInputs().isEmpty() || life.oneIn(3))) {
      claim(forged, life.any(unspent).getOutPointFor());
    }
    List<TransactionOutPoint> spent =
        life.wallet.getTransactions(false).stream()
            .filter(tx -> !life.isPending(tx))
            .flatMap(tx -> Ledger.inputs(tx).stream())
            .filter(life.ledger.ownOutputs()::containsKey)
            .toList();
    // Left alone, bitcoinj takes the other coins of such a loser for spent. A wallet that was
    // loaded
    // without the extension is left alone until a picker has seen it.
    if (!spent.isEmpty() && !life.wallet.getExtensions().isEmpty() && life.oneIn(5)) {
      claim(forged, life.any(spent));
    }
    if (forged.getInputs().isEmpty()) {
      return;
    }
    forged.addOutput(
        forged.getInputSum().divide(life.random.nextInt(1, 3)), life.wallet.freshReceiveAddress());
    List<Transaction> before = life.pending();
    life.note("forged rival", forged);
    life.receive(forged);
    assertTrue(Audit.rebroadcast(life.wallet).containsAll(before), "every send stands");
    if (life.isPending(forged)) {
      assertThrows(
          UnsupportedRequestException.class,
          () -> life.picker().cancel(life.wallet, forged, life.rate()));
      life.picker().abandon(life.wallet, forged);
      life.note("forgery abandoned");
    }
  }

  private void claim(Transaction tx, TransactionOutPoint coin) {
    tx.addInput(
        new TransactionInput(
            tx,
            new byte[0],
            new TransactionOutPoint(coin.index(), coin.hash()),
            life.ledger.ownOutputs().get(coin).getValue()));
  }
}
