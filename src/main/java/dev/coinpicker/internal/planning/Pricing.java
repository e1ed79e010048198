package dev.coinpicker.internal.planning;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.mempool.Ancestry;
import dev.coinpicker.internal.mempool.Eviction;
import dev.coinpicker.internal.mempool.Sizes;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.Coin;

/** The one place where inputs become a fee, change and output amounts. */
final class Pricing {
  final Spend spend;
  final Payer payer;

  /** That of a transaction without inputs. */
  final Ancestry ancestry;

  private final Eviction eviction;
  private final long feePaid;
  private final long amount;
  private final int outputsVsize;
  private final int outputsSigOps;
  private final int changeSigOps;
  private final int changeVsize;

  /** What one more vB costs at most, in sat/kvB. */
  private final long marginalRate;

  Pricing(Target target, Ancestry ancestry) {
    spend = target.spend;
    payer = target.payer;
    this.ancestry = ancestry;
    eviction = target.eviction;
    feePaid = target.feePaid;
    marginalRate = Math.max(spend.feeRate().satPerKvB(), eviction.leastRate());
    amount =
        payer == Payer.SWEEP
            ? Math.max(1, spend.payments().get(0).dustLimit().value)
            : spend.amount().value + feePaid;
    outputsVsize = spend.baseVsize();
    outputsSigOps =
        spend.payments().stream().mapToInt(payment -> Sizes.sigOpVsize(payment.script())).sum();
    // Where nobody is paid, the one payment stands for the change.
    changeSigOps = payer == Payer.SELF ? 0 : Sizes.sigOpVsize(spend.leastChange().script());
    changeVsize = payer == Payer.SELF ? 0 : spend.changeVsize();
  }

  /** Returns a coin's value less the fee for its input, in millisatoshis. */
  long effectiveValue(Utxo coin) {
    return coin.value().value * 1000 - marginalRate * coin.vsize();
  }

  /** Returns what a coin does towards the target if it brings a debt, both in millisatoshis. */
  long contribution(Utxo coin, long debt) {
    return payer == Payer.RECIPIENTS ? coin.value().value * 1000 : effectiveValue(coin) - debt;
  }

  /** Returns the millisatoshis that further coins must add to these inputs. */
  long target(List<Utxo> inputs) {
    long target = (amount - Utxos.value(inputs)) * 1000;
    if (payer != Payer.RECIPIENTS) {
      boolean needsChange = payer == Payer.SENDER && isTooSmall(inputs);
      target += milliFee(vsize(inputs, needsChange), ancestry.with(inputs).feeOwed());
      target += needsChange ? spend.leastChange().amount().value * 1000 : 0;
    }
    // Even a free payment of nothing needs an input.
    return inputs.isEmpty() ? Math.max(1, target) : target;
  }

  /** Returns the satoshis that these inputs lack; zero or less if they can pay. */
  long missing(List<Utxo> inputs) {
    return roundUp(target(inputs));
  }

  /** Returns the most that the recipients could be sent from these inputs. */
  long sendable(List<Utxo> inputs) {
    return Math.max(0, amount - missing(inputs));
  }

  /** Returns the size that nodes charge for: the bytes or the signature operations. */
  int vsize(List<Utxo> inputs, boolean withChange) {
    return Math.max(byteVsize(inputs, withChange), sigOpVsize(inputs, withChange));
  }

  int byteVsize(List<Utxo> inputs, boolean withChange) {
    return outputsVsize + Utxos.vsize(inputs) + (withChange ? changeVsize : 0);
  }

  int sigOpVsize(List<Utxo> inputs, boolean withChange) {
    return outputsSigOps
        + (withChange ? changeSigOps : 0)
        + inputs.stream().mapToInt(Sizes::sigOpVsize).sum();
  }

  /** Returns whether nodes would refuse the transaction for its few bytes, unless it has change. */
  boolean isTooSmall(List<Utxo> inputs) {
    int bytes =
        inputs.isEmpty()
            ? Sizes.EMPTY_INPUT_BYTES
            : inputs.stream().mapToInt(Sizes::stripped).sum();
    return outputsVsize + bytes < Sizes.LEAST_STRIPPED_BYTES;
  }

  long fee(int vsize, long owed) {
    return roundUp(milliFee(vsize, owed));
  }

  private long milliFee(int vsize, long owed) {
    return Math.max(spend.feeRate().satPerKvB() * vsize + owed * 1000, eviction.leastFee(vsize));
  }

  private static long roundUp(long millisatoshis) {
    return -Math.floorDiv(-millisatoshis, 1000L);
  }

  /** Returns the transaction of these inputs, unless they cannot pay. */
  Optional<Draft> settle(List<Utxo> inputs, boolean preferChangeless) {
    if (missing(inputs) > 0) {
      return Optional.empty();
    }
    int bare = vsize(inputs, false);
    int full = vsize(inputs, true);
    long owed = ancestry.with(inputs).feeOwed();
    long bareFee = fee(bare, owed);
    long fullFee = fee(full, owed);
    long leastChange = spend.leastChange().amount().value;
    long surplus = Utxos.value(inputs) - amount - (payer == Payer.RECIPIENTS ? 0 : bareFee);

    if (payer == Payer.SELF) {
      return Optional.of(
          new Draft(
              inputs,
              ImmutableList.of(),
              amount + surplus,
              bareFee,
              owed,
              bare,
              spend.leastChange().vsize()));
    }
    if (payer == Payer.SWEEP) {
      return Optional.of(
          new Draft(
              inputs, ImmutableList.of(Coin.valueOf(amount + surplus)), 0, bareFee, owed, bare, 0));
    }
    if (payer == Payer.RECIPIENTS) {
      if (surplus == 0 && !isTooSmall(inputs)) {
        return Optional.of(
            new Draft(inputs, deduct(bareFee - feePaid, 0), 0, bareFee, owed, bare, 0));
      }
      // As in bitcoinj: the sender never pays more than the amount, so the recipient tops up dust.
      long change = Math.max(surplus, leastChange);
      return Optional.of(
          new Draft(
              inputs,
              deduct(fullFee - feePaid, change - surplus),
              change,
              fullFee,
              owed,
              full,
              changeVsize));
    }
    List<Coin> outputs = Lists.transform(spend.payments(), Payment::amount);
    long change = surplus + bareFee - fullFee;
    boolean waived =
        preferChangeless && surplus <= spend.costOfChange().value && !isTooSmall(inputs);
    if (change >= leastChange && !waived) {
      return Optional.of(new Draft(inputs, outputs, change, fullFee, owed, full, changeVsize));
    }
    checkState(
        surplus <= Math.max(spend.costOfChange().value, fullFee - bareFee + leastChange - 1),
        "the plan would overpay the miner");
    return Optional.of(new Draft(inputs, outputs, 0, bareFee + surplus, owed, bare, 0));
  }

  /**
   * Shares a fee equally among the outputs that are not OP_RETURN; the first also bears the rest.
   */
  private List<Coin> deduct(long fee, long topUp) {
    long sharers =
        spend.payments().stream().filter(payment -> payment.dustLimit().isPositive()).count();
    long rest = fee % sharers + topUp;
    List<Coin> outputs = new ArrayList<>();
    for (Payment payment : spend.payments()) {
      long share = 0;
      if (payment.dustLimit().isPositive()) {
        share = fee / sharers + rest;
        rest = 0;
      }
      outputs.add(Coin.valueOf(payment.amount().value - share));
    }
    return outputs;
  }

  /** Returns Bitcoin Core's waste metric for a whole transaction. */
  Coin waste(Draft draft, FeeRate longTermRate) {
    long later =
        longTermRate.satPerKvB()
            * ((draft.change.isPositive() ? spend.changeInputVsize() : 0)
                - Utxos.vsize(draft.inputs));
    return draft.fee.add(
        Coin.valueOf((later - spend.feeRate().satPerKvB() * spend.baseVsize()) / 1000));
  }
}
