package dev.coinpicker;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** The settings given by one source, or by several laid over each other. Immutable. */
final class Settings {
  static final Settings NONE = new Settings(ImmutableMap.of());

  private final Map<Setting<?>, Object> values;

  private Settings(Map<Setting<?>, Object> values) {
    this.values = values;
  }

  @SuppressWarnings("unchecked") // Only with() adds entries, and it pairs the types.
  <T> T get(Setting<T> setting) {
    return (T) values.getOrDefault(setting, setting.defaultValue);
  }

  <T> Settings with(Setting<T> setting, T value) {
    Map<Setting<?>, Object> copy = new HashMap<>(values);
    copy.put(setting, requireNonNull(value));
    return new Settings(copy);
  }

  <T> Settings withText(Setting<T> setting, String text) {
    return with(setting, setting.parse(text));
  }

  <T> Settings adding(Setting<Set<T>> setting, Collection<T> elements) {
    return with(setting, ImmutableSet.<T>builder().addAll(get(setting)).addAll(elements).build());
  }

  /** Lays stronger settings over these. No source can release a coin that another protects. */
  Settings overriddenBy(Settings stronger) {
    Map<Setting<?>, Object> merged = new HashMap<>(values);
    merged.putAll(stronger.values);
    return new Settings(merged)
        .adding(Setting.FROZEN, get(Setting.FROZEN))
        .adding(Setting.EXCLUDED_ADDRESSES, get(Setting.EXCLUDED_ADDRESSES));
  }
}
