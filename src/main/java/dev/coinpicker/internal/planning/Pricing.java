package dev.coinpicker.internal.planning;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.mempool.Ancestry;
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
  private final Ancestry ancestry;
  private final long amount;

  Pricing(Spend spend, Payer payer, Ancestry ancestry) {
    this.spend = spend;
    this.payer = payer;
    this.ancestry = ancestry;
    amount =
        payer == Payer.SWEEP
            ? Math.max(1, spend.payments().get(0).dustLimit().value)
            : spend.amount().value;
  }

  /** Returns a coin's value less all that spending it adds to the fee, in millisatoshis. */
  long effectiveValue(Utxo coin) {
    long owed = coin.depth() > 0 ? 0 : ancestry.feeOwed(ImmutableList.of(coin));
    return (coin.value().value - owed) * 1000 - spend.feeRate().satPerKvB() * coin.vsize();
  }

  /** Returns what a coin does towards the target, in millisatoshis. */
  long contribution(Utxo coin) {
    return payer == Payer.RECIPIENTS ? coin.value().value * 1000 : effectiveValue(coin);
  }

  /** Returns the millisatoshis that further coins must add to these inputs. */
  long target(List<Utxo> inputs) {
    long target = (amount - Utxos.value(inputs)) * 1000;
    if (payer != Payer.RECIPIENTS) {
      target +=
          spend.feeRate().satPerKvB() * (spend.baseVsize() + Utxos.vsize(inputs))
              + ancestry.feeOwed(inputs) * 1000;
    }
    // Even a free payment of nothing needs an input.
    return inputs.isEmpty() ? Math.max(1, target) : target;
  }

  /** Returns the satoshis that these inputs lack; zero or less if they can pay. */
  long missing(List<Utxo> inputs) {
    return -Math.floorDiv(-target(inputs), 1000L);
  }

  /** Returns the most that the recipients could be sent from these inputs. */
  long sendable(List<Utxo> inputs) {
    return Math.max(0, amount - missing(inputs));
  }

  /** Returns the transaction of these inputs, unless they cannot pay. */
  Optional<Draft> settle(List<Utxo> inputs, boolean preferChangeless) {
    long surplus = -missing(inputs);
    if (surplus < 0) {
      return Optional.empty();
    }
    int bare = spend.baseVsize() + Utxos.vsize(inputs);
    int full = bare + spend.changeVsize();
    long owed = ancestry.feeOwed(inputs);
    long bareFee = spend.feeRate().fee(bare).value + owed;
    long fullFee = spend.feeRate().fee(full).value + owed;
    long leastChange = spend.leastChange().amount().value;

    if (payer == Payer.SWEEP) {
      return Optional.of(
          new Draft(
              inputs, ImmutableList.of(Coin.valueOf(amount + surplus)), 0, bareFee, owed, bare));
    }
    if (payer == Payer.RECIPIENTS) {
      if (surplus == 0) {
        return Optional.of(new Draft(inputs, deduct(bareFee, 0), 0, bareFee, owed, bare));
      }
      // As in bitcoinj: the sender never pays more than the amount, so the recipient tops up dust.
      long change = Math.max(surplus, leastChange);
      return Optional.of(
          new Draft(inputs, deduct(fullFee, change - surplus), change, fullFee, owed, full));
    }
    List<Coin> outputs = Lists.transform(spend.payments(), Payment::amount);
    long change = surplus + bareFee - fullFee;
    if (change >= leastChange && !(preferChangeless && surplus <= spend.costOfChange().value)) {
      return Optional.of(new Draft(inputs, outputs, change, fullFee, owed, full));
    }
    checkState(surplus <= spend.costOfChange().value, "the plan would overpay the miner");
    return Optional.of(new Draft(inputs, outputs, 0, bareFee + surplus, owed, bare));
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
