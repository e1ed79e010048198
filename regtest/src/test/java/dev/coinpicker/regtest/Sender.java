package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.Hold;
import dev.coinpicker.LeftOut;
import dev.coinpicker.Plan;
import dev.coinpicker.PreparedSend;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.Wallet;

/** Takes an order down one of the ways to a node, and has each stage judged. */
final class Sender {
  /** When a send is signed and committed, and whether it goes out. */
  enum Way {
    AT_ONCE,
    /** Planned now, and signed later. */
    HELD,
    /** Signed now, and committed later. */
    SIGNED,
    HELD_AND_SIGNED,
    /** Committed, and abandoned when it has come to nothing. */
    ABANDONED
  }

  /** A send that waits for its commit. */
  private static final class Waiting {
    Order order;
    PreparedSend send;
    Plan plan;
    Transaction signed;
    Set<TransactionOutPoint> holding;
  }

  private final Life life;
  private final TestNetwork network;
  private final RateJudge judge;
  private final List<Waiting> waiting = new ArrayList<>();

  Sender(Life life) {
    this.life = life;
    network = life.network;
    judge = new RateJudge(life.outcomes);
  }

  Way anyWay() {
    return life.oneIn(4) ? life.any(List.of(Way.values())) : Way.AT_ONCE;
  }

  Optional<Ledger.Version> send(Order order) throws Exception {
    return send(order, anyWay());
  }

  /** Returns what has been signed, unless the library refuses or that is left for later. */
  Optional<Ledger.Version> send(Order order, Way way) throws Exception {
    Waiting send = new Waiting();
    send.order = order;
    boolean held = way == Way.HELD || way == Way.HELD_AND_SIGNED;
    try {
      send.send = order.prepare.get();
      send.plan = held ? send.send.hold(Duration.ofHours(1)) : send.send.preview();
    } catch (InsufficientMoneyException | Wallet.TransactionCompletionException refusal) {
      return refused(refusal);
    }
    send.holding = held ? holdOn(OrderJudge.inputs(send.plan)).orElseThrow().coins() : Set.of();
    if (way == Way.HELD) {
      life.note("held " + order.kind);
      waiting.add(send);
      return Optional.empty();
    }
    Ledger.Version version = sign(send);
    switch (way) {
      case AT_ONCE -> commitAndSubmit(send, true);
      case ABANDONED -> commitAndAbandon(send);
      default -> {
        life.note(held ? "held and signed" : "signed for later");
        waiting.add(send);
      }
    }
    return Optional.of(version);
  }

  private Optional<Ledger.Version> refused(Exception refusal) {
    assertNotNull(refusal.getMessage());
    life.outcomes.add("refused");
    return Optional.empty();
  }

  private Ledger.Version sign(Waiting send) throws Exception {
    Order order = send.order;
    life.wallet.completeTx(send.send.request());
    Transaction tx = send.send.request().tx;
    life.partner.sign(tx);
    send.signed = tx;
    life.note(order.kind, tx);
    send.plan.warnings().forEach(warning -> life.note("warning: " + warning.kind()));
    life.outcomes.add("split change", send.plan.changes().size() > 1 ? 1 : 0);
    for (Waiting other : waiting) {
      assertTrue(Collections.disjoint(other.holding, Ledger.inputs(tx)), "spends a held coin");
    }
    return life.ledger.add(
        tx, order.earlier, OrderJudge.check(life, order, send.plan, tx), order.bearers);
  }

  /** The node must accept it. */
  private void commitAndSubmit(Waiting send, boolean fresh) throws Exception {
    NodeMempool before = network.mempool();
    // What a stranger's replacement has pushed out, or a peer has stripped of its signatures, has
    // the wallet err on the high side.
    boolean agree =
        life.wallet.getPendingTransactions().stream()
            .allMatch(tx -> before.has(tx) && tx.isPending() && isWhole(tx));
    life.wallet.commitTx(send.signed);
    network.submit(send.signed);
    judge.check(
        send.order, send.plan, send.send.request(), before, network.mempool(), agree && fresh);
    accepted(send);
  }

  private boolean isWhole(Transaction tx) {
    return tx.getWTxId().equals(life.ledger.get(tx.getTxId()).getWTxId());
  }

  private void accepted(Waiting send) throws Exception {
    NodeMempool mempool = network.mempool();
    Transaction tx = send.signed;
    assertTrue(life.isPending(tx), "the wallet drops what the node accepts");
    assertEquals(send.plan.fee().value, mempool.get(tx).fee());
    // A joint send counts as a stranger's, for which no child pays.
    if (!isJoint(tx)) {
      judge.knows(tx);
    }
    life.outcomes.add("sent");
    life.outcomes.add("version 3", tx.getVersion() == 3 ? 1 : 0);
    life.outcomes.add(
        "past a chain limit",
        send.plan.leftOut().stream().anyMatch(out -> out.reason() == LeftOut.Reason.CHAIN_LIMIT)
            ? 1
            : 0);
    life.outcomes.add("in a cluster of over 25", mempool.cluster(tx).size() > 25 ? 1 : 0);
  }

  private void commitAndAbandon(Waiting send) throws Exception {
    Transaction tx = send.signed;
    life.wallet.commitTx(tx);
    Ledger.Version original = send.order.earlier;
    if (original != null && network.mempool().has(original.tx())) {
      // A node whose owner favours the original asks more than any wallet can know.
      network.prioritise(original.tx(), Life.MAX_FEE);
      assertNotEquals("", network.objection(tx));
      network.prioritise(original.tx(), -Life.MAX_FEE);
      life.note("replacement refused by the node");
    }
    abandon(tx);
  }

  private void abandon(Transaction tx) {
    life.picker().abandon(life.wallet, tx);
    life.note("abandoned", tx);
  }

  boolean isIdle() {
    return waiting.isEmpty();
  }

  /** Goes on with one of the sends that wait. */
  void resume() throws Exception {
    if (waiting.isEmpty()) {
      return;
    }
    Waiting send = waiting.remove(life.random.nextInt(waiting.size()));
    if (send.signed != null) {
      commitLate(send);
      return;
    }
    try {
      send.send.preview();
    } catch (InsufficientMoneyException | Wallet.TransactionCompletionException refusal) {
      refused(refusal);
      send.send.release();
      return;
    }
    sign(send);
    commitAndSubmit(send, false);
  }

  /** The wallet has moved on, so the node may refuse it. The owner then abandons it. */
  private void commitLate(Waiting send) throws Exception {
    Transaction tx = TestNetwork.copy(send.signed);
    Optional<Hold> hold =
        holdOn(Ledger.inputs(tx)).filter(found -> found.coins().equals(send.holding));
    boolean hasParents =
        Ledger.inputs(tx).stream()
            .filter(life.ledger.ownOutputs()::containsKey)
            .allMatch(coin -> life.wallet.getTransaction(coin.hash()) != null);
    if (life.wallet.getTransaction(tx.getTxId()) == null
        && hasParents
        && !(hold.isEmpty() && isJointRivalry(tx))) {
      String objection = network.objection(tx);
      boolean disputes = !life.pending().stream().allMatch(network.mempool()::has);
      if (objection.isEmpty() && life.oneIn(3)) {
        life.note("late commit by a peer", tx);
        life.receive(tx);
      } else {
        life.note("late commit", tx);
        life.wallet.commitTx(tx);
      }
      life.ledger.unshieldAll();
      checkHolds();
      if (objection.isEmpty() && (life.isPending(tx) || !disputes)) {
        network.submit(tx);

        accepted(send);
      } else if (life.isPending(tx)) {
        abandon(tx);
      }
    }
    assertFalse(
        life.isPending(tx) && holdOn(Ledger.inputs(tx)).isPresent() && hold.isPresent(),
        "a hold outlasts its commit");
    hold.ifPresent(Hold::release);
  }

  /** Without a record the wallet lacks a joint send's fee, and keeps both rivals until a block. */
  private boolean isJointRivalry(Transaction tx) {
    return life.pending().stream()
        .anyMatch(rival -> Ledger.conflict(tx, rival) && (isJoint(tx) || isJoint(rival)));
  }

  private boolean isJoint(Transaction tx) {
    return !life.ledger.ownOutputs().keySet().containsAll(Ledger.inputs(tx));
  }

  private Optional<Hold> holdOn(Collection<TransactionOutPoint> coins) {
    return life.picker().holds(life.wallet).stream()
        .filter(hold -> hold.coins().containsAll(coins))
        .findFirst();
  }

  /** Checks that each hold lasts until something else has happened to its coins. */
  void checkHolds() throws Exception {
    Blocks blocks = life.blocks();
    for (Waiting send : waiting) {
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
    for (Waiting send : waiting) {
      send.holding = withFile ? send.holding : Set.of();
      life.outcomes.add("hold kept over a restart", send.holding.isEmpty() ? 0 : 1);
    }
  }
}
