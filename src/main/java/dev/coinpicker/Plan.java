package dev.coinpicker;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Draft;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.sending.ReviewedPlan;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Utxo;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.Coin;
import org.jspecify.annotations.Nullable;

/** A priced transaction. Immutable, and it balances: inputs = outputs + change + fee. */
public final class Plan {
  private final CheckedPlan checked;
  private final Draft draft;
  private final Selection selection;
  private final List<LeftOut> leftOut;
  private final @Nullable FollowUp followUp;
  private final List<Warning> warnings;
  private final Coin saving;

  Plan(ReviewedPlan reviewed) {
    checked = reviewed.checked;
    saving = reviewed.saving;
    warnings =
        ImmutableList.copyOf(
            Iterables.transform(
                reviewed.warnings.entrySet(),
                entry -> new Warning(entry.getKey(), entry.getValue())));
    draft = checked.draft;
    selection = checked.pick;
    leftOut =
        ImmutableList.copyOf(
            Iterables.transform(
                checked.leftOut.entries(), out -> new LeftOut(out.getValue(), out.getKey())));
    followUp = checked.followUp == null ? null : new FollowUp(checked, checked.followUp);
  }

  /**
   * Returns the coins spent: the pre-added inputs, then the others in an order that tells nothing.
   */
  public List<Utxo> inputs() {
    return draft.inputs;
  }

  /** Returns what each output of the request receives, in the request's order. */
  public List<Coin> outputs() {
    return draft.outputs;
  }

  /** Returns the change outputs. There are several only where {@code target-coins} has split it. */
  public List<Coin> changes() {
    return draft.changes;
  }

  /** Returns all the change, or zero if there is no change output. */
  public Coin change() {
    return draft.change;
  }

  /** Returns all that goes to the miner. */
  public Coin fee() {
    return draft.fee;
  }

  /** Returns the part of the fee that lifts low-fee pending parents to the requested rate. */
  public Coin parentFee() {
    return draft.parentFee;
  }

  /** Returns the size that was paid for: the most that the signed transaction can have. */
  public int vsize() {
    return draft.vsize;
  }

  /** Returns Bitcoin Core's waste metric, which is negative for inputs spent at a bargain. */
  public Coin waste() {
    return checked.waste;
  }

  /** Returns the algorithm that picked the coins: after a fallback, not the configured one. */
  public String algorithm() {
    return checked.algorithm();
  }

  /** Returns false if the search budget ran out, so that a better pick may exist. */
  public boolean searchFinished() {
    return selection.isFinished();
  }

  /** Returns how many inputs were added only because the fee rate is low. */
  public int consolidated() {
    return selection.consolidated();
  }

  /** Returns the part of the fee that those inputs add. */
  public Coin consolidationFee() {
    return selection.consolidationFee();
  }

  /**
   * Returns what {@link CoinPicker#consolidate} is expected to save after its fee, or what {@link
   * CoinPicker#addPayments} saves over a separate send; otherwise zero.
   */
  public Coin saving() {
    return saving;
  }

  /** Returns what the user should know before sending. */
  public List<Warning> warnings() {
    return warnings;
  }

  /**
   * Returns remarks for people, such as the reason for a fallback, and last the message of each
   * warning. The wording may change.
   */
  public List<String> notes() {
    return Utxos.concat(selection.notes(), Lists.transform(warnings, Warning::message));
  }

  /** Returns the coins that could not be used. */
  public List<LeftOut> leftOut() {
    return leftOut;
  }

  /** Returns the second transaction that a look-ahead algorithm planned. */
  public Optional<FollowUp> followUp() {
    return Optional.ofNullable(followUp);
  }

  @Override
  public String toString() {
    return "Plan{"
        + algorithm()
        + ", "
        + inputs().size()
        + " inputs, fee "
        + fee()
        + " sat, change "
        + change()
        + " sat, "
        + notes()
        + "}";
  }
}
