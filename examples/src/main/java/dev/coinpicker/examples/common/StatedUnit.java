package dev.coinpicker.examples.common;

import static dev.coinpicker.examples.common.BadInputException.quote;

import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A unit and who says so, so that a disagreement can name both sides. */
public record StatedUnit(Unit unit, String source) {
  /** A word that is not the unit of a number before it. */
  private static final Pattern LONE_WORD =
      Pattern.compile("(?<![\\p{L}/\\d])(?<!\\d )(?<lead>in |: |\\()?(?<word>[\\p{L}/]++|\\p{Sc})");

  /** Returns the unit that both state, or that one of them does. */
  static @Nullable StatedUnit agree(@Nullable StatedUnit one, @Nullable StatedUnit other) {
    if (one != null && other != null && one.unit != other.unit) {
      throw new BadInputException(one.conflict(other.unit.toString(), other.source));
    }
    return one == null ? other : one;
  }

  /** Throws if a title or a comment names other money, unless it may speak of another column. */
  public void checkAgainst(Row remark, Predicate<String> isInAHeading) {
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
      if (rival || (Unit.isForeign(word) && !hasNumber && !mayBeWord && !isInAHeading.test(word))) {
        throw remark.error(conflict(word, quote(text)));
      }
    }
    if (Qualifiers.hasScale(text)) {
      throw remark.error(conflict("a multiple", quote(text)));
    }
  }

  private String conflict(String otherUnit, String otherSource) {
    return "the units disagree: %s by %s, but %s by %s; correct one of them"
        .formatted(unit, source, otherUnit, otherSource);
  }
}
