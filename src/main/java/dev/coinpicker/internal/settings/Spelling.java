package dev.coinpicker.internal.settings;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Matches names whatever their case and separators, and suggests the nearest one. */
final class Spelling {
  /** What the eye does not see, such as the zero-width space in text copied from a web page. */
  static final CharMatcher BLANK =
      CharMatcher.whitespace()
          .or(CharMatcher.forPredicate(c -> Character.getType(c) == Character.FORMAT));

  private static final CharMatcher SEPARATORS = CharMatcher.anyOf("-_").or(BLANK);
  private static final int MAX_QUOTED = 80;

  private Spelling() {}

  static String fold(String text) {
    return SEPARATORS.removeFrom(text).toLowerCase(Locale.ROOT);
  }

  static boolean isOneOf(String text, String... words) {
    return text.length() <= MAX_QUOTED
        && Arrays.stream(words).anyMatch(word -> squeeze(word).equalsIgnoreCase(squeeze(text)));
  }

  /** Unlike {@link #fold}, it keeps a minus sign. */
  private static String squeeze(String text) {
    return BLANK.removeFrom(text.replaceAll("(?<=\\p{L})[-_]", ""));
  }

  /** Returns the text as a message shows it: in quotes, short, and on one line. */
  static String quote(String text) {
    String start = Ascii.truncate(text, MAX_QUOTED, "...");
    return "'" + CharMatcher.javaIsoControl().replaceFrom(start, ' ') + "'";
  }

  /** Returns the name that the text spells. */
  static String choose(String text, Collection<String> names, String kind) {
    if (names.contains(text)) {
      return text;
    }
    String folded = fold(text);
    for (String name : names) {
      if (fold(name).equals(folded)) {
        return name;
      }
    }
    // A name that ends with the text's last part beats one that is merely similar in length.
    String start = Ascii.truncate(folded, MAX_QUOTED, "");
    String ending = start.substring(start.indexOf('.') + 1);
    String nearest =
        Collections.min(
            names,
            Comparator.comparing((String name) -> !fold(name).endsWith(ending))
                .thenComparingInt(name -> editDistance(start, fold(name))));
    throw new IllegalArgumentException(
        "unknown " + kind + " " + quote(text) + "; did you mean '" + nearest + "'?");
  }

  static boolean isNear(String a, String b, int edits) {
    return Math.abs(a.length() - b.length()) <= edits && editDistance(a, b) <= edits;
  }

  private static int editDistance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
