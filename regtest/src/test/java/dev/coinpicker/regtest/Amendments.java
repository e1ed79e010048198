package dev.coinpicker.regtest;

import dev.coinpicker.PreparedSend;
import dev.coinpicker.UnsupportedRequestException;
import dev.coinpicker.model.FeeRate;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;

/** What a wallet's owner does about a send that is pending. */
final class Amendments {
  private final Life life;
  private final Sender sender;

  Amendments(Life life, Sender sender) {
    this.life = life;
    this.sender = sender;
  }

  /** Bumps or cancels one, mostly without children, since the others are mostly refused. */
  void replace() throws Exception {
    boolean childless = !life.oneIn(4);
    List<Transaction> choices =
        life.pending().stream().filter(tx -> !childless || !tx.isAnyOutputSpent()).toList();
    if (!choices.isEmpty()) {
      sender.send(replacement(life.any(choices)));
    }
  }

  Order replacement(Transaction original) {
    FeeRate rate = FeeRate.ofSatPerKvB(life.random.nextLong(1_000, 90_000));
    if (life.oneIn(3)) {
      Order cancel = new Order("cancel", () -> life.picker().cancel(life.wallet, original, rate));
      cancel.earlier = life.ledger.version(original);
      return cancel;
    }
    boolean recipientsPay = life.oneIn(5);
    Coin fee = life.oneIn(8) ? Coin.valueOf(life.random.nextLong(500, 30_000)) : null;
    Order bump =
        new Order(
                "bump",
                () -> {
                  PreparedSend send = life.picker().bumpFee(life.wallet, original, rate);
                  send.request().recipientsPayFees = recipientsPay;
                  return fee == null ? send : send.fee(fee);
                })
            .bumping(life.ledger.version(original));
    bump.exactFee = fee;
    return recipientsPay ? bump.takingFeeFrom(bump.payments.keySet()) : bump;
  }

  void speedUp() throws Exception {
    NodeMempool mempool = life.network.mempool();
    List<Transaction> choices = life.pending().stream().filter(mempool::has).toList();
    if (choices.isEmpty()) {
      return;
    }
    Transaction parent = life.any(choices);
    Coin fee = Coin.valueOf(mempool.get(parent).fee());
    FeeRate rate = FeeRate.ofSatPerKvB(life.random.nextLong(10_000, 60_000));
    PreparedSend send;
    try {
      send = life.picker().speedUp(life.wallet, parent, rate, fee);
    } catch (UnsupportedRequestException refusal) {
      life.outcomes.add("refused");
      return;
    }
    Optional<Transaction> child =
        life.pending().stream()
            .filter(
                tx -> !Collections.disjoint(Ledger.inputs(tx), Ledger.inputs(send.request().tx)))
            .findFirst();
    Order order = new Order(child.isPresent() ? "second speed-up" : "speed-up", () -> send);
    child.map(life.ledger::version).ifPresent(order::bumping);
    order.paidFor = parent;
    sender.send(order);
  }

  /** Gives up a send that the node has dropped, or one that it holds and then mines. */
  void abandon() throws Exception {
    NodeMempool mempool = life.network.mempool();
    List<Transaction> own =
        life.pending().stream().filter(tx -> life.ledger.version(tx) != null).toList();
    List<Transaction> dropped = own.stream().filter(tx -> !mempool.has(tx)).toList();
    if (own.isEmpty() || (dropped.isEmpty() && !life.oneIn(3))) {
      return;
    }
    Transaction tx = life.any(dropped.isEmpty() ? own : dropped);
    try {
      life.picker().abandon(life.wallet, tx);
    } catch (UnsupportedRequestException refusal) {
      life.outcomes.add("refused");
      return;
    }

    life.note(dropped.isEmpty() ? "abandoned, and confirmed after all" : "abandoned", tx);
    if (dropped.isEmpty()) {
      life.network.mineAll();
    }
  }
}
