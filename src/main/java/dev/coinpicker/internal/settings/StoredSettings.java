package dev.coinpicker.internal.settings;

import com.google.common.base.Joiner;
import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.bitcoinj.core.TransactionOutPoint;
import org.jspecify.annotations.Nullable;

/**
 * What a wallet file holds: settings as they were written and frozen coins, or bytes that cannot be
 * read. Immutable.
 */
public final class StoredSettings {
  public static final StoredSettings EMPTY =
      new StoredSettings(ImmutableMap.of(), ImmutableSet.of());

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

  public byte[] bytes() {
    return bytes.get().clone();
  }
}
