package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.Hold;
import dev.coinpicker.LeftOut;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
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

  private final Life life;
  private final TestNetwork network;
  private final RateJudge judge;
  private final Backlog backlog;

  Sender(Life life, Backlog backlog) {
    this.backlog = backlog;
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
    Backlog.Send send = new Backlog.Send();
    send.order = order;
    boolean held = way == Way.HELD || way == Way.HELD_AND_SIGNED;
    try {
      send.prepared = order.prepare.get();
      send.plan = held ? send.prepared.hold(Duration.ofHours(1)) : send.prepared.preview();
    } catch (InsufficientMoneyException | Wallet.TransactionCompletionException refusal) {
      return refused(refusal);
    }
    send.holding =
        held ? backlog.holdOn(OrderJudge.inputs(send.plan)).orElseThrow().coins() : Set.of();
    if (way == Way.HELD) {
      life.note("held " + order.kind);
      backlog.add(send);
      return Optional.empty();
    }
    Ledger.Version version = sign(send);
    switch (way) {
      case AT_ONCE -> commitAndSubmit(send, true);
      case ABANDONED -> commitAndAbandon(send);
      default -> {
        life.note(held ? "held and signed" : "signed for later");
        backlog.add(send);
      }
    }
    return Optional.of(version);
  }

  private Optional<Ledger.Version> refused(Exception refusal) {
    assertNotNull(refusal.getMessage());
    life.outcomes.add("refused");
    return Optional.empty();
  }

  private Ledger.Version sign(Backlog.Send send) throws Exception {
    Order order = send.order;
    life.wallet.completeTx(send.prepared.request());
    Transaction tx = send.prepared.request().tx;
    life.partner.sign(tx);
    send.signed = tx;
    life.note(order.kind, tx);
    send.plan.warnings().forEach(warning -> life.note("warning: " + warning.kind()));
    life.outcomes.add("split change", send.plan.changes().size() > 1 ? 1 : 0);
    backlog.checkFree(tx);
    return life.ledger.add(
        tx, order.earlier, OrderJudge.check(life, order, send.plan, tx), order.bearers);
  }

  /** The node must accept it. */
  private void commitAndSubmit(Backlog.Send send, boolean fresh) throws Exception {
    NodeMempool before = network.mempool();
    // What a stranger's replacement has pushed out, or a peer has stripped of its signatures, has
    // the wallet err on the high side.
    boolean agree =
        life.wallet.getPendingTransactions().stream()
            .allMatch(tx -> before.has(tx) && tx.isPending() && isWhole(tx));
    life.wallet.commitTx(send.signed);
    network.submit(send.signed);
    judge.check(
        send.order, send.plan, send.prepared.request(), before, network.mempool(), agree && fresh);
    accepted(send);
  }

  private boolean isWhole(Transaction tx) {
    return tx.getWTxId().equals(life.ledger.get(tx.getTxId()).getWTxId());
  }

  private void accepted(Backlog.Send send) throws Exception {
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

  private void commitAndAbandon(Backlog.Send send) throws Exception {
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

  /** Goes on with one of the sends that wait. */
  void resume() throws Exception {
    if (backlog.isEmpty()) {
      return;
    }
    Backlog.Send send = backlog.takeAny();
    if (send.signed != null) {
      commitLate(send);
      return;
    }
    try {
      send.prepared.preview();
    } catch (InsufficientMoneyException | Wallet.TransactionCompletionException refusal) {
      refused(refusal);
      send.prepared.release();
      return;
    }
    sign(send);
    commitAndSubmit(send, false);
  }

  /** The wallet has moved on, so the node may refuse it. The owner then abandons it. */
  private void commitLate(Backlog.Send send) throws Exception {
    Transaction tx = TestNetwork.copy(send.signed);
    Optional<Hold> hold =
        backlog.holdOn(Ledger.inputs(tx)).filter(found -> found.coins().equals(send.holding));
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
      backlog.checkHolds();
      if (objection.isEmpty() && (life.isPending(tx) || !disputes)) {
        network.submit(tx);
        accepted(send);
      } else if (life.isPending(tx)) {
        abandon(tx);
      }
    }
    assertFalse(
        life.isPending(tx) && backlog.holdOn(Ledger.inputs(tx)).isPresent() && hold.isPresent(),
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
}
