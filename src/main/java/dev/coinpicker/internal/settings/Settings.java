package dev.coinpicker.internal.settings;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** The settings given by one source, or by several laid over each other. Immutable. */
public final class Settings {
  public static final Settings NONE = new Settings(ImmutableMap.of());

  private final Map<Setting<?>, Object> values;

  private Settings(Map<Setting<?>, Object> values) {
    this.values = values;
  }

  @SuppressWarnings("unchecked") // Only with() adds entries, and it pairs the types.
  public <T> T get(Setting<T> setting) {
    return (T) values.getOrDefault(setting, setting.defaultValue);
  }

  public <T> Settings with(Setting<T> setting, T value) {
    Map<Setting<?>, Object> copy = new HashMap<>(values);
    copy.put(setting, requireNonNull(value));
    return new Settings(copy);
  }

  public <T> Settings withText(Setting<T> setting, String text) {
    return with(setting, setting.parse(text));
  }

  public boolean has(Setting<?> setting) {
    return values.containsKey(setting);
  }

  public <T> Settings adding(Setting<Set<T>> setting, Collection<T> elements) {
    return elements.isEmpty()
        ? this
        : with(setting, ListedSet.copyOf(Iterables.concat(get(setting), elements)));
  }

  /** Lays stronger settings over these. No source can release a coin that another protects. */
  public Settings overriddenBy(Settings stronger) {
    Map<Setting<?>, Object> merged = new HashMap<>(values);
    merged.putAll(stronger.values);
    return new Settings(merged)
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
                values, value -> value instanceof Set ? ListedSet.copyOf((Set<?>) value) : value)));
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
    return other.has(limit) && (!has(limit) || other.get(limit).compareTo(get(limit)) < 0)
        ? with(limit, other.get(limit))
        : this;
  }
}
