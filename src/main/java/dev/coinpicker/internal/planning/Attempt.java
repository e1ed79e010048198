package dev.coinpicker.internal.planning;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How a try at a plan ended: with one, or else with the smallest draft that broke a limit. */
final class Attempt {
  static final Attempt TOO_LITTLE = new Attempt(null, null);

  final @Nullable CheckedPlan plan;
  final @Nullable Draft overLimit;

  private Attempt(@Nullable CheckedPlan plan, @Nullable Draft overLimit) {
    this.plan = plan;
    this.overLimit = overLimit;
  }

  static Attempt of(CheckedPlan plan) {
    return new Attempt(plan, null);
  }

  static Attempt overLimit(Draft draft) {
    return new Attempt(null, draft);
  }

  /** Makes the next try only if this one failed. */
  Attempt orElse(Supplier<Attempt> next) {
    return plan != null ? this : orBetter(next.get());
  }

  /** Returns the plan of less waste or, without any, the failure that came closer. */
  Attempt orBetter(Attempt other) {
    if (plan != null || other.plan != null) {
      return plan == null || (other.plan != null && other.plan.waste.isLessThan(plan.waste))
          ? other
          : this;
    }
    return overLimit == null || (other.overLimit != null && other.overLimit.vsize < overLimit.vsize)
        ? other
        : this;
  }
}
