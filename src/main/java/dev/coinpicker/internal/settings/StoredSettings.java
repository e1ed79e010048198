package dev.coinpicker.internal.settings;

import com.google.common.base.Joiner;
import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.bitcoinj.base.Address;
import org.bitcoinj.core.TransactionOutPoint;
import org.jspecify.annotations.Nullable;

/**
 * What a wallet file holds: settings as they were written and frozen coins, or bytes that cannot be
 * read. Immutable.
 */
public final class StoredSettings {
  public static final StoredSettings EMPTY =
      new StoredSettings(ImmutableMap.of(), ImmutableSet.of());

  private static final ImmutableSet<String> GUARDS =
      ImmutableSet.of(
          Setting.MAX_FEE.key,
          Setting.MAX_FEE_RATE.key,
          Setting.MAX_INPUTS.key,
          Setting.MAX_SIZE.key);

  /** The keys that came with format 2. */
  private static final ImmutableSet<String> NEW_KEYS = ImmutableSet.of(Setting.TARGET_COINS.key);

  public final Settings settings;
  public final Set<TransactionOutPoint> frozen;

  /** Why the bytes cannot be read, or null. */
  public final @Nullable String fault;

  /** All but the frozen coins, whose long text is made only when it is asked for. */
  private final ImmutableMap<String, String> texts;

  private final Supplier<byte[]> bytes;

  private StoredSettings(Map<String, String> texts, Set<TransactionOutPoint> frozen) {
    this.texts = ImmutableMap.copyOf(texts);
    this.frozen = ListedSet.copyOf(frozen);
    Settings parsed =
        frozen.isEmpty() ? Settings.NONE : Settings.NONE.with(Setting.FROZEN, this.frozen);
    for (Map.Entry<String, String> entry : texts.entrySet()) {
      parsed = parsed.withText(Setting.named(entry.getKey()), entry.getValue());
    }
    settings = parsed;
    fault = null;
    bytes = Suppliers.memoize(() -> StoredFormat.write(entries()))::get;
  }

  private StoredSettings(byte[] data, String fault) {
    texts = ImmutableMap.of();
    frozen = ImmutableSet.of();
    settings = Settings.NONE;
    this.fault = fault;
    bytes = () -> data;
  }

  public static StoredSettings read(byte[] data) {
    try {
      Map<String, String> texts = new TreeMap<>(StoredFormat.read(data));
      String frozen = texts.remove(Setting.FROZEN.key);
      return new StoredSettings(
          texts, frozen == null ? ImmutableSet.of() : Setting.FROZEN.parse(frozen));
    } catch (IllegalArgumentException e) {
      return new StoredSettings(data.clone(), String.valueOf(e.getMessage()));
    }
  }

  /** Sets a key or, given no text, removes it. */
  public StoredSettings with(String key, @Nullable String text) {
    Map<String, String> changed = new TreeMap<>(texts);
    changed.compute(key, (same, old) -> text);
    return new StoredSettings(changed, frozen);
  }

  public StoredSettings freezing(Set<TransactionOutPoint> coins) {
    return new StoredSettings(texts, coins);
  }

  public Map<String, String> entries() {
    Map<String, String> entries = new TreeMap<>(texts);
    if (!frozen.isEmpty()) {
      entries.put(Setting.FROZEN.key, Joiner.on(',').join(frozen));
    }
    return ImmutableMap.copyOf(entries);
  }

  public boolean isEmpty() {
    return fault == null && texts.isEmpty() && frozen.isEmpty();
  }

  public boolean hasSameAs(StoredSettings other) {
    return Objects.equals(fault, other.fault)
        && texts.equals(other.texts)
        && frozen.equals(other.frozen);
  }

  /**
   * Returns these settings with what another copy guards, and with its keys that format 1 lacks. An
   * older release edits only this copy, and may have started it empty; so a guard that only the
   * other has stays. If the other cannot be read, it matters only where this one has nothing.
   */
  public StoredSettings keepingGuardsOf(StoredSettings other) {
    if (isEmpty() || fault != null || other.fault != null) {
      return isEmpty() ? other : this;
    }
    Map<String, String> merged = new TreeMap<>(texts);
    Maps.filterKeys(other.texts, key -> GUARDS.contains(key) || NEW_KEYS.contains(key))
        .forEach(merged::putIfAbsent);
    Set<Address> excluded = settings.guardedBy(other.settings).get(Setting.EXCLUDED_ADDRESSES);
    if (!settings.get(Setting.EXCLUDED_ADDRESSES).containsAll(excluded)) {
      merged.put(Setting.EXCLUDED_ADDRESSES.key, Joiner.on(',').join(excluded));
    }
    return new StoredSettings(merged, Sets.union(frozen, other.frozen));
  }

  /** Returns what older releases can read. To them an unknown key would block every send. */
  public byte[] formatOneBytes() {
    return Collections.disjoint(texts.keySet(), NEW_KEYS)
        ? bytes()
        : StoredFormat.write(Maps.filterKeys(entries(), key -> !NEW_KEYS.contains(key)));
  }

  public byte[] bytes() {
    return bytes.get().clone();
  }
}
