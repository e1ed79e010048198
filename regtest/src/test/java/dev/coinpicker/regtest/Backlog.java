package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.Hold;
import dev.coinpicker.Plan;
import dev.coinpicker.PreparedSend;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;

/** The sends that wait for their commits, and the holds that they should have. */
final class Backlog {
  /** A send on its way. */
  static final class Send {
    Order order;
    PreparedSend prepared;
    Plan plan;

    /** Null until it is completed. */
    Transaction signed;

    Set<TransactionOutPoint> holding;
  }

  private final Life life;
  private final List<Send> waiting = new ArrayList<>();

  Backlog(Life life) {
    this.life = life;
  }

  void add(Send send) {
    waiting.add(send);
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  Send takeAny() {
    return waiting.remove(life.random.nextInt(waiting.size()));
  }

  void checkFree(Transaction tx) {
    for (Send other : waiting) {
      assertTrue(Collections.disjoint(other.holding, Ledger.inputs(tx)), "spends a held coin");
    }
  }

  Optional<Hold> holdOn(Collection<TransactionOutPoint> coins) {
    return life.picker().holds(life.wallet).stream()
        .filter(hold -> hold.coins().containsAll(coins))
        .findFirst();
  }

  /** Checks that each hold lasts until something else has happened to its coins. */
  void checkHolds() throws Exception {
    Blocks blocks = life.blocks();
    for (Send send : waiting) {
      Ledger.Version original = send.order.earlier;
      boolean untouched =
          life.ledger.all().stream()
              .filter(tx -> blocks.has(tx) || life.isPending(tx))
              .filter(tx -> original == null || !tx.equals(original.tx()) || blocks.has(tx))
              .allMatch(tx -> Collections.disjoint(send.holding, Ledger.inputs(tx)));
      send.holding = untouched ? send.holding : Set.of();
      assertTrue(send.holding.isEmpty() || holdOn(send.holding).isPresent(), "a hold is lost");
    }
  }

  /** Forgets what only the process knew and, if the wallet file is lost too, every hold. */
  void restarted(boolean withFile) {
    waiting.removeIf(send -> send.signed == null);
    for (Send send : waiting) {
      send.holding = withFile ? send.holding : Set.of();
      life.outcomes.add("hold kept over a restart", send.holding.isEmpty() ? 0 : 1);
    }
  }
}
