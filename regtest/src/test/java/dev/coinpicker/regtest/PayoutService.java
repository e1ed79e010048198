package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.coinpicker.UnsupportedRequestException;
import dev.coinpicker.model.Payment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.script.Script;
import org.bitcoinj.wallet.SendRequest;

/** A service that adds payments to its pending send, and must make each exactly once. */
final class PayoutService {
  /** One send, and those of its versions that the service made. The owner may make others. */
  private record Batch(
      List<Ledger.Version> versions,
      List<Ledger.Version> kept,
      Set<Script> queuedAgain,
      int replays) {}

  private final Life life;
  private final Sender sender;
  private final List<Script> promised = new ArrayList<>();
  private final List<Payment> queue = new ArrayList<>();
  private final List<Batch> open = new ArrayList<>();

  PayoutService(Life life, Sender sender) {
    this.life = life;
    this.sender = sender;
  }

  void payOut() throws Exception {
    for (int count = queue.size() < 3 ? life.random.nextInt(1, 4) : 0; count > 0; count--) {
      Payment payment = life.payment(life.random.nextLong(2_000, 30_000));
      queue.add(payment);
      promised.add(Script.parse(payment.script()));
    }
    Sender.Way way = sender.anyWay();
    // The queue must know at once what has been signed.
    way = way == Sender.Way.HELD ? Sender.Way.HELD_AND_SIGNED : way;
    if (!addToABatch(way)) {
      startABatch(way);
    }
  }

  private boolean addToABatch(Sender.Way way) throws Exception {
    List<Payment> payments = List.copyOf(queue);
    for (Batch batch : Lists.reverse(open)) {
      for (Ledger.Version last : List.copyOf(batch.versions)) {
        if (life.isPending(last.tx())) {
          Order order =
              new Order(
                  "added payments",
                  () -> life.picker().addPayments(life.wallet, last.tx(), payments, life.rate()));
          return keep(sender.send(order.bumping(last).paying(payments), way), batch);
        }
      }
    }
    return false;
  }

  private boolean startABatch(Sender.Way way) throws Exception {
    SendRequest request = life.request(queue);
    Optional<Ledger.Version> first =
        sender.send(
            new Order("payout", () -> life.picker().prepare(life.wallet, request)).paying(queue),
            way);
    first.ifPresent(
        version ->
            open.add(
                new Batch(version.versions(), new ArrayList<>(), new HashSet<>(), life.replays)));
    return first.isPresent() && keep(first, Iterables.getLast(open));
  }

  private boolean keep(Optional<Ledger.Version> signed, Batch batch) {
    if (signed.isPresent()) {
      batch.kept.add(signed.get());
      queue.clear();
    }
    return signed.isPresent();
  }

  /** Checks the wallet's answer on every open batch. */
  void check() throws Exception {
    for (Batch batch : open) {
      for (Ledger.Version version : batch.kept) {
        isKnown(batch, version);
      }
    }
  }

  /** Trusts the blocks that there are, and queues again what they have left out. */
  void settle() throws Exception {
    life.firmHeight = life.network.height();
    for (Batch batch : open) {
      for (Ledger.Version version : List.copyOf(batch.kept)) {
        Map<Script, Coin> unpaid = leftOut(batch, version);
        if (unpaid.isEmpty() && winner(batch).isEmpty()) {
          continue;
        }
        life.note(
            isKnown(batch, version) ? "unpaid: settled" : "unpaid: unknown after a replay",
            version.tx());
        batch.kept.remove(version);
        for (Script script : unpaid.keySet()) {
          if (batch.queuedAgain.add(script)) {
            queue.add(Payment.of(script.program(), unpaid.get(script)));
            life.outcomes.add("payouts queued again");
          }
        }
      }
    }
    open.removeIf(batch -> batch.kept.isEmpty());
  }

  private Optional<Ledger.Version> winner(Batch batch) throws Exception {
    Blocks blocks = life.blocks();
    return batch.versions.stream().filter(version -> blocks.has(version.tx())).findFirst();
  }

  /** Returns what {@code unpaid} should, by the node's blocks. */
  private Map<Script, Coin> leftOut(Batch batch, Ledger.Version version) throws Exception {
    Map<Script, Coin> payments = new HashMap<>(version.payments());
    for (Ledger.Version other : batch.versions) {
      if (!Collections.disjoint(payments.keySet(), other.payments().keySet())
          && life.blocks().canConfirm(other.tx())) {
        return Map.of();
      }
    }
    winner(batch).ifPresent(made -> payments.keySet().removeAll(made.payments().keySet()));
    return payments;
  }

  /** Returns true if the wallet's answer is right, and false if it rightly gives none. */
  private boolean isKnown(Batch batch, Ledger.Version version) throws Exception {
    Map<Script, Coin> expected = leftOut(batch, version);
    Optional<Map<Script, Coin>> answer = ask(version.tx());
    boolean right = answer.equals(Optional.of(expected));
    assertTrue(
        right || (life.replays > batch.replays && cannotKnow(version.tx(), answer)),
        () -> "unpaid of " + version.tx().getTxId() + " is " + answer + ", not " + expected);
    return right;
  }

  /** Returns no answer if the wallet refuses to give one. */
  private Optional<Map<Script, Coin>> ask(Transaction version) {
    try {
      return Optional.of(
          life.picker().unpaid(life.wallet, TestNetwork.copy(version)).stream()
              .collect(
                  Collectors.toMap(payment -> Script.parse(payment.script()), Payment::amount)));
    } catch (UnsupportedRequestException refusal) {
      return Optional.empty();
    }
  }

  /**
   * A replay loses the transactions that did not confirm. The wallet then waits until a block
   * spends the first coin, and refuses if it lacks that coin. The service has to ask a node.
   */
  private boolean cannotKnow(Transaction version, Optional<Map<Script, Coin>> answer)
      throws Exception {
    TransactionOutPoint first = version.getInput(0).getOutpoint();
    return life.wallet.getTransaction(first.hash()) == null
        ? answer.isEmpty()
        : answer.equals(Optional.of(Map.of())) && !life.blocks().spends(first);
  }

  /** Sends out again what is lost, pays what is left, and asks the node who has been paid. */
  void finish(Strangers strangers) throws Exception {
    for (Batch batch : open) {
      for (Ledger.Version version : batch.versions) {
        List<Transaction> block = life.blocks().blockFor(List.of(version.tx()));
        if (!block.isEmpty()) {
          life.note("lost batch mined", version.tx());
          life.network.mine(block);
        }
      }
    }
    settle();
    assertEquals(0, open.size(), "batches are left open");
    if (!queue.isEmpty()) {
      strangers.fund(10_000_000);
      assertTrue(startABatch(Sender.Way.AT_ONCE));
      life.network.mineAll();
    }
    assertEquals(
        ImmutableMultiset.copyOf(
            Lists.transform(promised, script -> HexFormat.of().formatHex(script.program()))),
        ImmutableMultiset.copyOf(
            Lists.transform(
                life.network.unspent(promised), coin -> coin.get("scriptPubKey").getAsString())),
        "each payout is made once");
    life.outcomes.add("payouts made", promised.size());
  }
}
