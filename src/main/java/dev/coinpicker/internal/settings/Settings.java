package dev.coinpicker.internal.settings;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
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

  public <T> Settings adding(Setting<Set<T>> setting, Collection<T> elements) {
    return with(setting, ImmutableSet.<T>builder().addAll(get(setting)).addAll(elements).build());
  }

  /** Lays stronger settings over these. No source can release a coin that another protects. */
  public Settings overriddenBy(Settings stronger) {
    Map<Setting<?>, Object> merged = new HashMap<>(values);
    merged.putAll(stronger.values);
    return new Settings(merged)
        .adding(Setting.FROZEN, get(Setting.FROZEN))
        .adding(Setting.EXCLUDED_ADDRESSES, get(Setting.EXCLUDED_ADDRESSES));
  }
}
