package dev.coinpicker;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Utxo;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.Coin;
import org.jspecify.annotations.Nullable;

/** A priced transaction. Immutable, and it balances: inputs = outputs + change + fee. */
public final class Plan {
  private final Draft draft;
  private final String algorithm;
  private final Selection selection;
  private final Coin waste;
  private final ImmutableList<LeftOut> leftOut;
  private final @Nullable FollowUp followUp;

  Plan(
      Draft draft,
      String algorithm,
      Selection selection,
      Coin waste,
      List<LeftOut> leftOut,
      @Nullable FollowUp followUp) {
    this.draft = draft;
    this.algorithm = algorithm;
    this.selection = selection;
    this.waste = waste;
    this.leftOut = ImmutableList.copyOf(leftOut);
    this.followUp = followUp;
  }

  /** Returns the coins spent, pre-added inputs included. */
  public List<Utxo> inputs() {
    return draft.inputs;
  }

  /** Returns what each output of the request receives, in the request's order. */
  public List<Coin> outputs() {
    return draft.outputs;
  }

  /** Returns the change, or zero if there is no change output. */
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

  /** Returns the size that was paid for. The signed transaction is about 1 vB per input smaller. */
  public int vsize() {
    return draft.vsize;
  }

  /** Returns Bitcoin Core's waste metric, which is negative for inputs spent at a bargain. */
  public Coin waste() {
    return waste;
  }

  /** Returns the algorithm that picked the coins: after a fallback, not the configured one. */
  public String algorithm() {
    return algorithm;
  }

  /** Returns false if the search budget ran out, so that a better pick may exist. */
  public boolean searchFinished() {
    return selection.isFinished();
  }

  /** Returns how many inputs were added only because the fee rate is low. */
  public int consolidated() {
    return selection.consolidated();
  }

  /** Returns remarks for people, such as the reason for a fallback. The wording may change. */
  public List<String> notes() {
    return selection.notes();
  }

  /** Returns the coins that could not be used. */
  public List<LeftOut> leftOut() {
    return leftOut;
  }

  /** Returns the second transaction that a look-ahead algorithm planned. */
  public Optional<FollowUp> followUp() {
    return Optional.ofNullable(followUp);
  }

  Plan withNote(String note) {
    return new Plan(draft, algorithm, selection.note(note), waste, leftOut, followUp);
  }

  @Override
  public String toString() {
    return "Plan{"
        + algorithm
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
