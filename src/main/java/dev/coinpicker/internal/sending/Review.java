package dev.coinpicker.internal.sending;

import static org.bitcoinj.wallet.WalletTransaction.Pool.PENDING;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import dev.coinpicker.Warning;
import dev.coinpicker.internal.bitcoinj.DoubleSpends;
import dev.coinpicker.internal.mempool.Standing;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Draft;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.planning.WalletCoin;
import dev.coinpicker.internal.reading.Authorship;
import dev.coinpicker.internal.reading.ForeignCoin;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.reading.TxSizes;
import dev.coinpicker.internal.reading.WalletUtxo;
import dev.coinpicker.model.Utxo;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;

/** Looks over a plan for what its user should know before sending it. */
final class Review {
  /** The wallet as it is, with whatever the send would replace. */
  final Snapshot now;

  final Order order;
  final Job job;

  /** The plan as it came, without the remarks made here. */
  final CheckedPlan planned;

  private final Map<Warning.Kind, String> warnings = new TreeMap<>();
  private final Set<Sha256Hash> paidFor = new HashSet<>();
  private final Authorship authors;
  private CheckedPlan plan;
  private Coin saving;
  private Coin stake;
  private String stakeVerb = "is sent";

  Review(Snapshot now, Order order, Job job, CheckedPlan plan) {
    this.now = now;
    this.order = order;
    this.job = job;
    this.plan = plan;
    planned = plan;
    authors = now.keys.authors;
    saving = plan.saving;
    stake = plan.draft.sent();
  }

  static Coin sum(List<TransactionOutput> outputs) {
    return outputs.stream().map(TransactionOutput::getValue).reduce(Coin.ZERO, Coin::add);
  }

  Draft draft() {
    return plan.draft;
  }

  /** Sets what the fee is spent on, where that is not the payments. */
  void atStake(Coin amount, String verb) {
    stake = amount;
    stakeVerb = verb;
  }

  /** Notes a stranger's transaction whose low fee the plan makes up. */
  void paysFor(Sha256Hash id) {
    paidFor.add(id);
  }

  /** Sets what the send saves over a separate one. */
  void saves(Coin amount) {
    if (amount.isPositive()) {
      saving = amount;
      plan = plan.withNote("saves " + amount + " sat over a separate send");
    } else {
      warnings.put(
          Warning.Kind.SAVES_NOTHING,
          "this saves nothing: a separate send costs " + amount.negate() + " sat less");
    }
  }

  ReviewedPlan finish() {
    ReviewedPlan.checkFee(plan.draft.fee, stake, stakeVerb, warnings);
    if (job.original != null) {
      replacement(job.original);
    }
    strangers();
    plan.draft.inputs.stream()
        .filter(coin -> ((WalletCoin) coin).isFreed())
        .findFirst()
        .ifPresent(
            coin ->
                warnings.put(
                    Warning.Kind.FREED_COIN,
                    Utxos.outPoint(coin)
                        + " was freed by a replacement that has not confirmed; this send fails if the original confirms"));
    now.keys.versions().own().forEach(this::checkRepeats);
    if (plan.draft.inputs.stream().anyMatch(coin -> coin instanceof ForeignCoin)) {
      plan = plan.withNote("somebody else has to sign an input; have that done before the commit");
    }
    if (authors.record.isDamaged()) {
      warnings.put(
          Warning.Kind.RECORD_DAMAGED,
          "part of the wallet's record of sends and holds cannot be read; a hold may have been lost");
    }
    return new ReviewedPlan(plan, warnings, saving);
  }

  private void replacement(Original original) {
    plan = plan.withNote("replaces " + original.id + ", which may still confirm instead");
    if (!original.tx.isOptInFullRBF()) {
      plan = plan.withNote("the original does not signal replacement, so older nodes will keep it");
    }
    if (!original.recorded) {
      warnings.put(
          Warning.Kind.CHANGE_INFERRED,
          "there is no record of "
              + original.id
              + ", so "
              + (original.changes().isEmpty()
                  ? "all its outputs are taken for payments"
                  : "its "
                      + sum(original.changes())
                      + " sat on the change chain is taken for change"));
    }
  }

  /** Walks the pending ancestors for those that somebody else can take back or has underpaid. */
  private void strangers() {
    Map<Sha256Hash, Transaction> pending = now.wallet.getTransactionPool(PENDING);
    List<Utxo> exposed =
        Utxos.filter(
            plan.draft.inputs,
            coin -> coin.depth() == 0 && now.mempool.standing(coin.txId()) != Standing.OWN);
    Set<Sha256Hash> seen = new HashSet<>(Lists.transform(exposed, Utxo::txId));
    Deque<Sha256Hash> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      Transaction tx = pending.get(open.remove());
      if (tx != null) {
        if (!authors.funded(tx) && !paidFor.contains(tx.getTxId()) && !reachesRate(tx)) {
          warnings.put(
              Warning.Kind.RATE_MAY_BE_MISSED,
              "the rate may be missed: it leaves out a stranger's pending parent, "
                  + tx.getTxId()
                  + "; speed that one up to lift both");
        }
        tx.getInputs().stream()
            .map(input -> input.getOutpoint().hash())
            .filter(seen::add)
            .forEach(open::add);
      }
    }
    long tied =
        Utxos.value(
            Utxos.<Utxo>filter(
                plan.draft.inputs, coin -> coin instanceof WalletUtxo && !exposed.contains(coin)));
    if (!exposed.isEmpty() && tied > 0) {
      warnings.put(
          Warning.Kind.TIED_TO_STRANGER,
          tied
              + " sat of the wallet's own is tied up until a stranger's pending payment confirms or is replaced");
    }
  }

  private boolean reachesRate(Transaction tx) {
    Coin fee = authors.fee(tx);
    return fee != null && !fee.isLessThan(order.feeRate().fee(new TxSizes(now.keys).vsize(tx)));
  }

  /**
   * What was abandoned or cancelled can still confirm beside this send, unless that shares its
   * first input or descends from a transaction that it would kill.
   */
  private void checkRepeats(Transaction retired) {
    TransactionOutPoint anchor = authors.anchor(retired).getOutpoint();
    Multiset<ByteBuffer> dropped = recipients(authors.payments(retired));
    dropped.retainAll(recipients(order.request.tx.getOutputs()).elementSet());
    if (dropped.isEmpty() || Lists.transform(plan.draft.inputs, Utxos::outPoint).contains(anchor)) {
      return;
    }
    List<Transaction> rivals =
        Utxos.filter(DoubleSpends.rivals(now.wallet, retired), authors::isOwn);
    // Whoever is paid by the pending version too is paid again on purpose.
    rivals.forEach(rival -> Multisets.removeOccurrences(dropped, recipients(rival.getOutputs())));
    Set<Sha256Hash> killed =
        now.mempool.eviction(Lists.transform(rivals, Transaction::getTxId)).ids;
    if (!dropped.isEmpty()
        && plan.draft.inputs.stream().noneMatch(coin -> killed.contains(coin.txId()))) {
      warnings.put(
          Warning.Kind.MAY_PAY_TWICE,
          retired.getTxId()
              + " pays the same recipient and can still confirm; to rule that out, "
              + (rivals.isEmpty()
                  ? "name " + anchor + " as must-spend"
                  : "add the payment to "
                      + rivals.get(0).getTxId()
                      + " or wait until that confirms"));
    }
  }

  private static Multiset<ByteBuffer> recipients(List<TransactionOutput> outputs) {
    return HashMultiset.create(
        Lists.transform(
            Utxos.<TransactionOutput>filter(outputs, output -> output.getValue().isPositive()),
            output -> ByteBuffer.wrap(output.getScriptBytes())));
  }
}
