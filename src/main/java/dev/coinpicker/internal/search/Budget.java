package dev.coinpicker.internal.search;

import org.jspecify.annotations.Nullable;

/** Bounds a search by steps rather than by time, so that its result is repeatable. */
public final class Budget {
  private final @Nullable Budget parent;
  private long left;
  private boolean cutShort;

  public Budget(long steps) {
    this(steps, null);
  }

  private Budget(long steps, @Nullable Budget parent) {
    this.left = steps;
    this.parent = parent;
  }

  /** Returns a share for one part of the search, so that a hard part cannot starve the rest. */
  public Budget share(int parts) {
    return new Budget(Math.max(1, left / parts), this);
  }

  /** Takes steps, or returns false once there are too few. */
  public boolean spend(int steps) {
    left -= steps;
    boolean granted = left >= 0 && (parent == null || parent.spend(steps));
    for (Budget budget = this; !granted && budget != null; budget = budget.parent) {
      budget.cutShort = true;
    }
    return granted;
  }

  public boolean isSpent() {
    return left < 0 || (parent != null && parent.isSpent());
  }

  /** Returns whether every part of the search got all the steps it asked for. */
  public boolean sufficed() {
    return !cutShort;
  }
}
