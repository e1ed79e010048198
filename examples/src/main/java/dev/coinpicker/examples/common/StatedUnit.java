package dev.coinpicker.examples.common;

import static dev.coinpicker.examples.common.BadInputException.quote;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A unit and who says so, so that a disagreement can name both sides. */
public record StatedUnit(Unit unit, String source) {
  /** A word that is not the unit of a number before it. */
  private static final Pattern LONE_WORD =
      Pattern.compile("(?<![\\p{L}/\\d])(?<!\\d )(?<lead>in |: |\\()?(?<word>[\\p{L}/]++|\\p{Sc})");

  /** As in "Beträge in Franken": whatever the last word is, it may be what the amounts are in. */
  private static final Pattern IN_SOMETHING =
      Pattern.compile("(?iU)\\b(?:i|in|en|em|[vwву]|σε) (\\p{L}+)\\W*$");

  private static final Pattern FACTOR =
      Pattern.compile("(?i)(\\bx|[×*]) ?10*\\W?00|(?<!\\d)'000|000s");

  static @Nullable StatedUnit of(@Nullable Unit unit, String source) {
    return unit == null ? null : new StatedUnit(unit, source);
  }

  /** Returns the unit that both state, or that one of them does. */
  static @Nullable StatedUnit agree(Row row, @Nullable StatedUnit one, @Nullable StatedUnit other) {
    if (one != null && other != null && one.unit != other.unit) {
      throw row.error(one.conflict(other.unit.toString(), other.source));
    }
    return one == null ? other : one;
  }

  /** Throws if a title or a comment names other money, unless it may speak of another column. */
  void checkAgainst(Row remark, Sheet sheet) {
    String text = remark.text();
    // Beside a number, a currency is a price: "Rate in USD,95000".
    boolean hasNumber = text.matches("(?s).*(\\p{Sc} ?\\d|\\b[A-Z]{3}\\W{1,2}\\d{5}).*");
    for (Matcher words = LONE_WORD.matcher(text); words.find(); ) {
      String word = words.group("word");
      // "BTC payouts" names the money rather than a unit, "Sat" a day, and "ALL" no currency.
      boolean rival =
          !word.matches(words.group("lead") == null ? "(?i:bitcoin|bit)|BTC|Sat" : "(?i)bitcoin")
              && Unit.named(word).filter(u -> u != unit && u.isRate() == unit.isRate()).isPresent();
      boolean mayBeWord =
          words.group("lead") == null && word.matches("[A-Z]{3}") && source.startsWith("the ");
      boolean foreign = Unit.isForeign(word) && !sheet.header.text().contains(word);
      if (rival || (foreign && !hasNumber && !mayBeWord)) {
        throw remark.error(conflict(word, quote(text)));
      }
    }
  }

  /** Where money is paid and only the option gives a unit, any title may give another. */
  boolean mayBeOverruledBy(Row remark, boolean pays) {
    String text = remark.text();
    boolean unstated = pays && source.equals("--unit");
    Matcher last = IN_SOMETHING.matcher(text);
    String word = last.find() ? last.group(1) : "sat";
    return Qualifiers.hasScale(text)
        || FACTOR.matcher(text).find()
        || !(Unit.named(word).isPresent() || Qualifiers.isMonth(word))
        || (unstated && Heading.WORDS.splitToStream(text).anyMatch(Qualifiers::isCurrency))
        || (unstated
            && !remark.hasCommentMark()
            && !text.matches("(?i).*in (%s)\\W*".formatted(Unit.anyOf(false))));
  }

  private String conflict(String otherUnit, String otherSource) {
    return "the units disagree: %s by %s, but %s by %s; correct one of them"
        .formatted(unit, source, otherUnit, otherSource);
  }
}
