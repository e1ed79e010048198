package dev.coinpicker.internal.search;

import com.google.common.collect.AbstractIterator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Draws from a list without replacement, doing work only for what is drawn. */
public final class Shuffle<T> extends AbstractIterator<T> {
  private final List<T> items;
  private final SplittableRandom random;

  /** The swaps of a Fisher-Yates shuffle, kept beside the list. */
  private final Map<Integer, T> moved = new HashMap<>();

  private int left;

  public Shuffle(List<T> items, SplittableRandom random) {
    this.items = items;
    this.random = random;
    left = items.size();
  }

  @Override
  protected @Nullable T computeNext() {
    if (left == 0) {
      return endOfData();
    }
    int index = random.nextInt(left--);
    T drawn = at(index);
    moved.put(index, at(left));
    return drawn;
  }

  private T at(int index) {
    return moved.getOrDefault(index, items.get(index));
  }
}
