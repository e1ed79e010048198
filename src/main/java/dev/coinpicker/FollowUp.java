package dev.coinpicker;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Draft;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Utxo;
import java.util.List;
import org.bitcoinj.base.Coin;

/** The second transaction of a look-ahead plan. {@link PreparedSend#followUp()} sends it. */
public final class FollowUp {
  private final Selection.Next next;
  private final ImmutableList<Utxo> inputs;
  private final Draft draft;

  FollowUp(CheckedPlan first, Draft draft) {
    next = first.pick.next().get();
    inputs = ImmutableList.copyOf(first.followUpInputs());
    this.draft = draft;
  }

  /** Returns the positions, in the list of upcoming payments, of those that it pays. */
  public List<Integer> payments() {
    return next.payments();
  }

  /** Returns the coins that it spends besides the first transaction's change. */
  public List<Utxo> inputs() {
    return inputs;
  }

  /** Returns whether it spends the first transaction's change. */
  public boolean spendsChange() {
    return next.spendsChange();
  }

  /** Returns its fee. */
  public Coin fee() {
    return draft.fee;
  }

  /** Returns its change, or zero. */
  public Coin change() {
    return draft.change;
  }
}
