package dev.coinpicker.internal.settings;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Recognizes text that is plainly meant for us, but that the properties format hands to the host
 * app. A key takes both our prefix and one of our names to count, since a host may well have a
 * {@code seed} or an {@code algorithm} of its own.
 */
final class Strays {
  /** No key of ours is near this long, so the rest of a line need not be looked at. */
  static final int MAX_KEY = 200;

  private static final String PREFIX = letters(Setting.PREFIX);
  private static final Map<String, String> KEYS_BY_NAME =
      Maps.uniqueIndex(Setting.keys(), key -> letters(key).substring(PREFIX.length()));

  private static final Pattern OTHER_PREFIX =
      Pattern.compile("coins?(select|pick)(ion|or|er|ing)?s?$");
  private static final Pattern KEY_AND_VALUE =
      Pattern.compile("(?!-D)([^\\s=:,]{1,80}+)(\\s*+[=:]|\\s++\\w)");

  /** Within a value, and not as a word of prose, a placeholder or a flag for another JVM. */
  private static final Pattern GLUED_KEY =
      Pattern.compile("(?i)(?<=[\\w:;\\\\]|; )(?<!-D)(coinselection\\.[\\w.-]{1,60}+)\\s*+=");

  /** A coin or an address, right or mistyped, that is not the key of a label. */
  private static final Pattern LIST_ITEM =
      Pattern.compile(
          "(?:\\W{0,8}|\\d{1,6}[.)] )"
              + "(?:\\p{XDigit}{32,}+(?::\\d++)?+"
              + "|(?i:(?:bc|tb|bcrt)1[a-z0-9]{20,}+)"
              + "|(?=\\w*\\d)[123mn][1-9A-HJ-NP-Za-km-z]{25,34}+)"
              + "(?![\\w.]|\\s*[=:])");

  private Strays() {}

  /** Reduces a key to what survives any style of writing it. */
  private static String letters(String text) {
    String plain = Normalizer.normalize(Ascii.truncate(text, MAX_KEY, ""), Normalizer.Form.NFKC);
    return CharMatcher.forPredicate(Character::isLetterOrDigit)
        .retainFrom(plain)
        .toLowerCase(Locale.ROOT);
  }

  /** Returns our key that a foreign one was meant to be. */
  static Optional<String> keyMeantBy(String foreign) {
    String text = letters(foreign);
    // Two typos leave one of three parts whole.
    if (!text.contains("coin") && !text.contains("sele") && !text.contains("ction")) {
      return Optional.empty();
    }
    for (Map.Entry<String, String> name : KEYS_BY_NAME.entrySet()) {
      int split = text.length() - name.getKey().length();
      if (text.endsWith(name.getKey()) && resemblesPrefix(text.substring(0, split))) {
        return Optional.of(name.getValue());
      }
    }
    if (text.startsWith(PREFIX)) {
      return keyNear(text.substring(PREFIX.length()));
    }
    int dot = foreign.indexOf('.');
    return dot > 0 && resemblesPrefix(foreign.substring(0, dot))
        ? keyNear(letters(foreign.substring(dot)))
        : Optional.empty();
  }

  private static Optional<String> keyNear(String text) {
    return KEYS_BY_NAME.entrySet().stream()
        .filter(
            name ->
                Spelling.isNear(text, name.getKey(), name.getKey().length() < 6 ? 1 : 2)
                    || name.getValue().endsWith("." + text))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  /**
   * Two edits away are also {@code chain.selection} and {@code coin.ticker}, which are not ours.
   */
  static boolean resemblesPrefix(String name) {
    String text = letters(name);
    return OTHER_PREFIX.matcher(text).find()
        || Spelling.isNear(text, PREFIX, text.matches("(co|ci|oc).*") ? 2 : 1)
        || (text.startsWith("coinp") && Spelling.isNear(text, "coinpicker", 2));
  }

  /** Returns our first key in a line of JSON or XML, or in an inline table. */
  static Optional<String> keyInMarkup(String line) {
    String text = letters(line.substring(Math.max(0, Ascii.toLowerCase(line).indexOf("coin"))));
    return KEYS_BY_NAME.entrySet().stream()
        .filter(name -> text.contains(PREFIX + name.getKey()))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  /** Returns whether a line sets one of our keys, as opposed to merely naming it. */
  static boolean isEntry(String line) {
    Matcher entry = KEY_AND_VALUE.matcher(line);
    return entry.lookingAt()
        && (Setting.isOurs(entry.group(1)) || keyMeantBy(entry.group(1)).isPresent());
  }

  /** Returns our key that a lost line break has made part of a host's value. */
  static Optional<String> keyGluedTo(String value) {
    Matcher glued = GLUED_KEY.matcher(value);
    return glued.find() ? keyMeantBy(glued.group(1)) : Optional.empty();
  }

  static boolean isCoinOrAddress(String line) {
    return LIST_ITEM.matcher(Ascii.truncate(line, MAX_KEY, "")).lookingAt();
  }

  static boolean isAlgorithms(String line) {
    String list = CharMatcher.anyOf("-*\\ ").trimFrom(Ascii.truncate(line, MAX_KEY, ""));
    if (Iterables.isEmpty(Values.items(list))) {
      return false;
    }
    try {
      Values.items(list).forEach(Catalog::resolve);
      return true;
    } catch (IllegalArgumentException notAName) {
      return false;
    }
  }
}
