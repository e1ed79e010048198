package dev.coinpicker.internal.settings;

import com.google.common.collect.Iterators;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An immutable set in the order given. Outpoints whose ids end alike share a hash code and cannot
 * be compared, so an ordinary set of them would take quadratic time to fill.
 */
final class ListedSet<T> extends AbstractSet<T> {
  private final Set<Key> keys = new LinkedHashSet<>();

  private ListedSet() {}

  static <T> Set<T> copyOf(Iterable<T> elements) {
    if (elements instanceof ListedSet) {
      return (ListedSet<T>) elements;
    }
    ListedSet<T> set = new ListedSet<>();
    elements.forEach(element -> set.keys.add(new Key(element)));
    return set;
  }

  @Override
  public boolean contains(@Nullable Object element) {
    return element != null && keys.contains(new Key(element));
  }

  @Override
  @SuppressWarnings("unchecked") // Only copyOf adds keys.
  public Iterator<T> iterator() {
    return Iterators.unmodifiableIterator(
        Iterators.transform(keys.iterator(), key -> (T) key.element));
  }

  @Override
  public int size() {
    return keys.size();
  }

  /** A hash set compares its keys where many collide, but only if their class is not generic. */
  private static final class Key implements Comparable<Key> {
    final Object element;
    private @Nullable String text;

    Key(Object element) {
      this.element = element;
    }

    @Override
    public int compareTo(Key other) {
      return text().compareTo(other.text());
    }

    private String text() {
      if (text == null) {
        text = element.toString();
      }
      return text;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key && element.equals(((Key) other).element);
    }

    @Override
    public int hashCode() {
      return element.hashCode();
    }
  }
}
