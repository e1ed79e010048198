package dev.coinpicker.internal.settings;

import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.bitcoinj.base.Coin;

/** Traces the values in force back to their sources, in words that can be read back. */
public final class Provenance {
  private Provenance() {}

  /**
   * Returns the text of a setting by the source that gives it: one source, or for a list that adds
   * up, each that adds to it.
   *
   * @param sources the strongest first
   */
  public static <S> Map<S, String> of(
      Setting<?> setting, Settings inForce, Map<S, Settings> sources, S byDefault) {
    Object value = inForce.get(setting);
    boolean shareIsOff =
        setting.equals(Setting.CONSOLIDATION_SHARE) && Catalog.consolidatesByCountAlone(inForce);
    String text =
        shareIsOff ? Setting.UNSET : setting.isNoLimit(value) ? Setting.NO_LIMIT : text(value);
    boolean addsUp = setting.equals(Setting.FROZEN) || setting.equals(Setting.EXCLUDED_ADDRESSES);
    Map<S, String> texts = new LinkedHashMap<>();
    Set<?> listed = ImmutableSet.of();
    for (Map.Entry<S, Settings> source : sources.entrySet()) {
      Object given = source.getValue().get(setting);
      if (addsUp && !listed.containsAll((Set<?>) given)) {
        texts.put(source.getKey(), text(Sets.difference((Set<?>) given, listed)));
        listed = Sets.union(listed, (Set<?>) given);
      } else if (!addsUp && source.getValue().has(setting) && given.equals(value)) {
        return ImmutableMap.of(source.getKey(), text);
      }
    }
    return texts.isEmpty() ? ImmutableMap.of(byDefault, text) : texts;
  }

  private static String text(Object value) {
    if (value instanceof Optional) {
      return ((Optional<?>) value).map(Provenance::text).orElse(Setting.UNSET);
    }
    if (value instanceof Set) {
      return ((Set<?>) value).isEmpty() ? Setting.NONE : Joiner.on(',').join((Set<?>) value);
    }
    if (value instanceof Enum) {
      return value.toString().toLowerCase(Locale.ROOT);
    }
    if (value instanceof BigDecimal) {
      return ((BigDecimal) value).toPlainString();
    }
    return value instanceof Coin ? value + " sat" : value.toString();
  }
}
