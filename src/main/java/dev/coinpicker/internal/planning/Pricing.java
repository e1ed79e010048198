package dev.coinpicker.internal.planning;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.mempool.Ancestry;
import dev.coinpicker.internal.mempool.Layout;
import dev.coinpicker.internal.search.SortedCoins;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bitcoinj.base.Coin;

/** The one place where inputs become a fee, change and output amounts. */
final class Pricing {
  final Target target;
  final Spend spend;
  final Payer payer;
  final Layout layout;

  /** That of a transaction without inputs. */
  final Ancestry ancestry;

  /** What recipients have borne in the replaced transaction: they bear only the increase. */
  private final long feePaid;

  /** What the inputs must hold besides the fee. */
  final long amount;

  /** The positions of the payments that bear the fee. */
  private final int[] bearers;

  /** What one more vB costs at most, in sat/kvB. */
  private final long marginalRate;

  Pricing(Target target, Ancestry ancestry) {
    this.target = target;
    this.ancestry = ancestry;
    spend = target.spend;
    payer = target.payer;
    layout = new Layout(spend, payer == Payer.SELF, target.estimated);
    feePaid = payer == Payer.RECIPIENTS ? target.replacedFee.value : 0;
    marginalRate = Math.max(spend.feeRate().satPerKvB(), target.eviction.leastRate());
    amount =
        payer == Payer.SWEEP
            ? Math.max(1, spend.payments().get(0).dustLimit().value)
            : spend.amount().value + feePaid;
    bearers =
        IntStream.range(0, payer == Payer.RECIPIENTS ? spend.payments().size() : 0)
            .filter(i -> target.spend.payments().get(i).dustLimit().isPositive())
            .filter(i -> target.bearers.isEmpty() || target.bearers.contains(i))
            .toArray();
  }

  /** Returns a coin's value less the fee for its input, in millisatoshis. */
  long effectiveValue(Utxo coin) {
    return coin.value().value * 1000 - marginalRate * layout.weight(coin) / 4;
  }

  /** Returns the most that a coin does towards the target, in millisatoshis. */
  long mostBroughtBy(Utxo coin) {
    // What a replacement must pay for those that it evicts may cover the input already.
    boolean free = target.hasFixedSum() || !target.eviction.isEmpty();
    return free ? coin.value().value * 1000 : effectiveValue(coin);
  }

  /** Returns an offer as an algorithm sees it: each candidate bears its ancestors' debt alone. */
  List<Candidate> net(List<Candidate> offer, List<Utxo> required) {
    Ancestry start = ancestry.with(required);
    List<Candidate> net = new ArrayList<>(offer.size());
    for (Candidate candidate : offer) {
      if (candidate.depth() > 0 && target.eviction.isEmpty()) {
        net.add(candidate);
        continue;
      }
      long value = -start.with(candidate.coins()).debtBeyond(start);
      for (Utxo coin : candidate.coins()) {
        value += effectiveValue(coin);
      }
      if (value > 0) {
        boolean same = target.hasFixedSum() || value == candidate.effectiveValue();
        net.add(same ? candidate : Candidate.of(candidate.coins(), value));
      }
    }
    return net;
  }

  /** Returns candidates in their one order. */
  SortedCoins sorted(List<Candidate> offer) {
    return new SortedCoins(Problem.builder(spend, offer, 1).build());
  }

  /** Returns the millisatoshis that further coins must add to these inputs. */
  long target(List<Utxo> inputs) {
    int changes = payer == Payer.SENDER && layout.isTooSmall(inputs) ? 1 : 0;
    long target =
        lack(inputs, layout.vsize(inputs, changes), ancestry.with(inputs).feeOwed())
            + changes * spend.leastChange().amount().value * 1000;
    // Even a free payment of nothing needs an input.
    return inputs.isEmpty() ? Math.max(1, target) : target;
  }

  /** Returns the same for an algorithm, whose prices leave out the SegWit marker. */
  long target(List<Utxo> inputs, List<Candidate> offer) {
    int marker = layout.marker(inputs, Lists.transform(offer, Utxos::first));
    return Math.max(1, target(inputs) + (target.hasFixedSum() ? 0 : marginalRate * marker));
  }

  /** Returns no more than further coins must add, given the least that will be owed. */
  long leastTarget(List<Utxo> inputs, long owed) {
    // The last vB may have room for part of the next input.
    return lack(inputs, layout.byteVsize(inputs, 0) - 1, owed);
  }

  private long lack(List<Utxo> inputs, int vsize, long owed) {
    long fee = payer == Payer.RECIPIENTS ? 0 : charged(vsize, owed);
    return (amount - Utxos.value(inputs)) * 1000 + fee;
  }

  /** Returns the satoshis that these inputs lack; zero or less if they can pay. */
  long missing(List<Utxo> inputs) {
    return roundUp(target(inputs));
  }

  /** Returns the fee due for these inputs and their ancestors, without change or excess. */
  long bareFee(List<Utxo> inputs) {
    return fee(layout.vsize(inputs, 0), ancestry.with(inputs).feeOwed());
  }

  /** Returns the fee that the rate and the nodes ask. An exact fee has to reach it. */
  long fee(int vsize, long owed) {
    return roundUp(due(vsize, owed));
  }

  /** Returns what the requested rate alone asks of a draft and its parents. */
  long atRate(Draft draft) {
    return spend.feeRate().fee(draft.vsize).add(draft.parentFee).value;
  }

  private long due(int vsize, long owed) {
    long atRate = spend.feeRate().satPerKvB() * vsize + owed * 1000;
    return Math.max(atRate, target.eviction.leastFee(vsize));
  }

  private long charged(int vsize, long owed) {
    return target.exactFee != null ? target.exactFee.value * 1000 : due(vsize, owed);
  }

  private static long roundUp(long millisatoshis) {
    return -Math.floorDiv(-millisatoshis, 1000L);
  }

  /** Returns the transaction of these inputs, unless they cannot pay. */
  Optional<Draft> settle(List<Utxo> inputs, boolean preferChangeless) {
    if (missing(inputs) > 0) {
      return Optional.empty();
    }
    int vsize = layout.vsize(inputs, 0);
    long owed = ancestry.with(inputs).feeOwed();
    long fee = roundUp(charged(vsize, owed));
    long surplus = -roundUp(lack(inputs, vsize, owed));
    List<Coin> none = ImmutableList.of();
    if (payer == Payer.SELF || payer == Payer.SWEEP) {
      List<Coin> rest = ImmutableList.of(Coin.valueOf(amount + surplus));
      return Optional.of(
          payer == Payer.SELF
              ? new Draft(inputs, none, rest, fee, owed, vsize)
              : new Draft(inputs, rest, none, fee, owed, vsize));
    }
    long waivable = preferChangeless && !target.hasFixedSum() ? spend.costOfChange().value : 0;
    if (surplus > waivable || layout.isTooSmall(inputs)) {
      for (List<Coin> parts = new ArrayList<>(target.changes);
          !parts.isEmpty();
          parts.remove(Collections.min(parts))) {
        Optional<Draft> withChange = withChange(inputs, parts);
        if (withChange.isPresent()) {
          return withChange;
        }
      }
    }
    long dust = fee(layout.vsize(inputs, 1), owed) - fee + spend.leastChange().amount().value - 1;
    if (target.exactFee != null && surplus > 0) {
      return Optional.empty();
    }
    checkState(surplus <= Math.max(waivable, dust), "the plan would overpay the miner");
    return Optional.of(new Draft(inputs, outputs(fee, 0), none, fee + surplus, owed, vsize));
  }

  /** Returns the transaction with change outputs like these, unless one would be dust. */
  Optional<Draft> withChange(List<Utxo> inputs, List<Coin> parts) {
    int vsize = layout.vsize(inputs, parts.size());
    long owed = ancestry.with(inputs).feeOwed();
    long fee = roundUp(charged(vsize, owed));
    long rest = -roundUp(lack(inputs, vsize, owed));
    Coin least = spend.leastChange().amount();
    // As in bitcoinj: the sender never pays more than the amount, so the recipient tops up dust.
    long topUp = payer == Payer.RECIPIENTS && parts.size() == 1 ? least.value - rest : 0;
    List<Coin> changes = Draft.resized(parts, rest + Math.max(0, topUp));
    List<Coin> outputs = outputs(fee, Math.max(0, topUp));
    return Optional.of(new Draft(inputs, outputs, changes, fee, owed, vsize))
        .filter(draft -> !Collections.min(changes).isLessThan(least));
  }

  /** Shares a recipients' fee equally among its bearers; the first also bears the rest. */
  private List<Coin> outputs(long fee, long topUp) {
    List<Coin> outputs = new ArrayList<>(Lists.transform(spend.payments(), Payment::amount));
    for (int i : bearers) {
      long rest = i == bearers[0] ? (fee - feePaid) % bearers.length + topUp : 0;
      outputs.set(i, Coin.valueOf(outputs.get(i).value - (fee - feePaid) / bearers.length - rest));
    }
    return outputs;
  }

  /** Returns the most that may be due under a cap. It is negative if an exact fee is too high. */
  long mostFee(long cap) {
    long most = cap;
    for (int i : bearers) {
      Payment payment = spend.payments().get(i);
      long spare = payment.amount().value - payment.dustLimit().value;
      most = Math.min(most, feePaid + (spare + 1) * bearers.length - 1);
    }
    Coin exact = target.exactFee;
    return exact == null ? most : exact.value <= most ? exact.value : -1;
  }

  /** Returns the median of the wallet's past payments to others, or zero. */
  long usualPayment() {
    long[] past =
        spend.history().stream().mapToLong(p -> p.amount().value).filter(a -> a > 0).toArray();
    Arrays.sort(past);
    return past.length == 0 ? 0 : past[past.length / 2];
  }

  /** Returns Bitcoin Core's waste metric for a whole transaction. */
  Coin waste(Draft draft, FeeRate longTermRate) {
    long weight = draft.inputs.stream().mapToLong(layout::weight).sum();
    long later = 4L * draft.changes.size() * spend.changeInputVsize() - weight;
    long rest = 4L * layout.byteVsize(draft.inputs, 0) - weight;
    long offset = longTermRate.satPerKvB() * later - spend.feeRate().satPerKvB() * rest;
    return draft.fee.add(Coin.valueOf(offset / 4000));
  }
}
