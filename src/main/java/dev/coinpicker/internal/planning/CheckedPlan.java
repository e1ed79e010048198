package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Multimap;
import dev.coinpicker.LeftOut.Reason;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Utxo;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.jspecify.annotations.Nullable;

/** A transaction that pays, balances and keeps every limit. The public plan is a view of it. */
public final class CheckedPlan {
  public final Draft draft;

  /** What was picked, with the algorithm's name and remarks. */
  public final Selection pick;

  public final Coin waste;
  public final Multimap<Reason, Utxo> leftOut;

  /** The transaction that {@link Selection#next()} describes, if it is allowed. */
  public final @Nullable Draft followUp;

  /** What a consolidation is expected to save, or zero. */
  public final Coin saving;

  CheckedPlan(
      Draft draft,
      Selection pick,
      Coin waste,
      Multimap<Reason, Utxo> leftOut,
      @Nullable Draft followUp,
      Coin saving) {
    this.saving = saving;
    this.draft = draft;
    this.pick = pick;
    this.waste = waste;
    this.leftOut = leftOut;
    this.followUp = followUp;
  }

  public String algorithm() {
    return pick.algorithm().orElseThrow(AssertionError::new);
  }

  public CheckedPlan withNote(String note) {
    return new CheckedPlan(draft, pick.note(note), waste, leftOut, followUp, saving);
  }

  /** Returns the coins set aside for the follow-up, other than this transaction's change. */
  public List<Utxo> followUpInputs() {
    return followUp == null
        ? ImmutableList.of()
        : Utxos.join(ImmutableList.of(), pick.next().get().inputs().candidates());
  }
}
