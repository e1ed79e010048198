package dev.coinpicker.internal.sending;

import com.google.common.collect.ImmutableMap;
import dev.coinpicker.Warning;
import dev.coinpicker.internal.planning.CheckedPlan;
import java.util.Map;
import java.util.TreeMap;
import org.bitcoinj.base.Coin;

/** A plan with its warnings. The public plan is a view of it. */
public final class ReviewedPlan {
  public final CheckedPlan checked;
  public final ImmutableMap<Warning.Kind, String> warnings;
  public final Coin saving;

  ReviewedPlan(CheckedPlan checked, Map<Warning.Kind, String> warnings, Coin saving) {
    this.checked = checked;
    this.warnings = ImmutableMap.copyOf(warnings);
    this.saving = saving;
  }

  /** Reviews a plan that was made without a wallet. */
  public static ReviewedPlan of(CheckedPlan plan) {
    Map<Warning.Kind, String> warnings = new TreeMap<>();
    checkFee(plan.draft.fee, plan.draft.sent(), "is sent", warnings);
    return new ReviewedPlan(plan, warnings, plan.saving);
  }

  /** A transaction that moves nothing, such as one that carries data, is there for its fee. */
  static void checkFee(Coin fee, Coin stake, String verb, Map<Warning.Kind, String> warnings) {
    if (stake.isPositive() && fee.isGreaterThan(stake)) {
      warnings.put(
          Warning.Kind.FEE_EXCEEDS_AMOUNT,
          "the fee of " + fee + " sat exceeds the " + stake + " sat that " + verb);
    }
  }
}
