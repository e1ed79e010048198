package dev.coinpicker.internal.settings;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The settings given by one source, or by several laid over each other. Immutable. */
public final class Settings {
  public static final Settings NONE = new Settings(ImmutableMap.of(), ImmutableSet.of());

  private final Map<Setting<?>, Object> values;

  /** The limits given as "no limit". They lift the default, but no limit of another source. */
  private final Set<Setting<?>> lifted;

  private Settings(Map<Setting<?>, Object> values, Set<Setting<?>> lifted) {
    this.values = values;
    this.lifted = lifted;
  }

  @SuppressWarnings("unchecked") // Only with() adds entries, and it pairs the types.
  public <T> T get(Setting<T> setting) {
    return (T) values.getOrDefault(setting, setting.defaultValue);
  }

  public <T> Settings with(Setting<T> setting, T value) {
    Map<Setting<?>, Object> copy = new HashMap<>(values);
    copy.put(setting, requireNonNull(value));
    return new Settings(copy, Sets.difference(lifted, ImmutableSet.of(setting)).immutableCopy());
  }

  public <T> Settings withText(Setting<T> setting, String text) {
    if (setting.saysNothing(text)) {
      return this;
    }
    Settings changed = with(setting, setting.parse(text));
    return setting.saysNoLimit(text)
        ? new Settings(changed.values, Sets.union(lifted, ImmutableSet.of(setting)).immutableCopy())
        : changed;
  }

  /** Returns whether a value is given; "unset" is none. */
  public boolean has(Setting<?> setting) {
    return values.containsKey(setting) && !Optional.empty().equals(values.get(setting));
  }

  public <T> Settings adding(Setting<Set<T>> setting, Collection<T> elements) {
    return elements.isEmpty()
        ? this
        : with(setting, ListedSet.copyOf(Iterables.concat(get(setting), elements)));
  }

  /**
   * Lays stronger settings over these. No source can release a coin that another protects, nor lift
   * its limit by a word.
   */
  public Settings overriddenBy(Settings stronger) {
    Map<Setting<?>, Object> merged = new HashMap<>(values);
    Set<Setting<?>> stillLifted = new HashSet<>(lifted);
    stronger.values.forEach(
        (setting, value) -> {
          if (!stronger.lifted.contains(setting)) {
            merged.put(setting, value);
            stillLifted.remove(setting);
          } else if (merged.putIfAbsent(setting, value) == null) {
            stillLifted.add(setting);
          }
        });
    return new Settings(merged, stillLifted)
        .joining(Setting.FROZEN, this)
        .joining(Setting.EXCLUDED_ADDRESSES, this);
  }

  /** Adds the coins that others protect, and their limits where those are stricter. */
  public Settings guardedBy(Settings guards) {
    return joining(Setting.FROZEN, guards)
        .joining(Setting.EXCLUDED_ADDRESSES, guards)
        .capped(Setting.MAX_INPUTS, guards)
        .capped(Setting.MAX_SIZE, guards)
        .capped(Setting.MAX_FEE, guards)
        .capped(Setting.MAX_FEE_RATE, guards);
  }

  /** Returns these settings with joined lists copied, so that views do not pile up. */
  public Settings flattened() {
    return new Settings(
        ImmutableMap.copyOf(
            Maps.transformValues(
                values, value -> value instanceof Set ? ListedSet.copyOf((Set<?>) value) : value)),
        lifted);
  }

  /** A view, because this runs at every send and the lists may be long. */
  @SuppressWarnings("ReferenceEquality")
  private <T> Settings joining(Setting<Set<T>> setting, Settings other) {
    Set<T> ours = get(setting);
    Set<T> theirs = other.get(setting);
    return theirs.isEmpty() || ours == theirs
        ? this
        : with(setting, ours.isEmpty() ? theirs : Sets.union(ours, theirs));
  }

  private <T extends Comparable<T>> Settings capped(Setting<T> limit, Settings other) {
    return other.has(limit)
            && !other.lifted.contains(limit)
            && (!has(limit) || other.get(limit).compareTo(get(limit)) < 0)
        ? with(limit, other.get(limit))
        : this;
  }
}
