package dev.coinpicker.examples.common;

import static dev.coinpicker.examples.common.BadInputException.quote;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A unit and who says so, so that a disagreement can name both sides. */
public record StatedUnit(Unit unit, String source) {
  /** "Amounts are in X" and "Unit: X" state a unit. "Paid in X" and "(X)" may. */
  private static final Pattern PHRASE =
      Pattern.compile(
          "(?iU)(?:(?<sure>\\b(?:amounts?|values?|figures|rates?|units?|currency|denominated)"
              + "\\W{1,3}(?:are )?(?:in )?)|\\bin |\\()(?=(?<word>[\\p{L}\\p{Sc}/-]{1,20}))");

  /** A word that is not the unit of a number before it. */
  private static final Pattern LONE_WORD =
      Pattern.compile("(?<![\\p{L}/\\d])(?<!\\d )[\\p{L}/]{3,20}+");

  private static final Pattern SCALE = Pattern.compile("(?i)(hundred|thousand|million)s?");

  /** Returns the unit that both state, or that one of them does. */
  public static @Nullable StatedUnit agree(@Nullable StatedUnit one, @Nullable StatedUnit other) {
    if (one != null && other != null && one.unit != other.unit) {
      throw one.conflict(other.unit.toString(), other.source);
    }
    return one == null ? other : one;
  }

  /** Throws if a title or a comment says that the numbers are in another unit. */
  public void checkAgainst(Row remark) {
    String text = remark.text();
    for (Matcher phrase = PHRASE.matcher(text); phrase.find(); ) {
      String word = phrase.group("word");
      String lead = phrase.group("sure");
      // "Rate in USD" is the price of bitcoin.
      boolean differs =
          isRivalOf(word)
              || (lead != null
                  && !lead.matches("(?is)rate.*")
                  && (Unit.isForeign(word) || SCALE.matcher(word).matches()));
      if (differs) {
        throw remark.error(conflict(word, quote(text)).getMessage());
      }
    }
  }

  /** A unit that we only assume gives way to any other that a remark names, even in passing. */
  public void checkAssumed(Row remark) {
    checkAgainst(remark);
    for (Matcher words = LONE_WORD.matcher(remark.text()); words.find(); ) {
      String word = words.group();
      if (isRivalOf(word) || Unit.isForeign(word)) {
        throw remark.error(conflict(word, quote(remark.text())).getMessage());
      }
    }
  }

  /** "Bitcoin" names the money rather than a unit. */
  private boolean isRivalOf(String word) {
    return !word.equalsIgnoreCase("bitcoin")
        && Unit.named(word)
            .filter(named -> named != unit && named.isRate() == unit.isRate())
            .isPresent();
  }

  private BadInputException conflict(String otherUnit, String otherSource) {
    return new BadInputException(
        "the units disagree: %s by %s, but %s by %s"
            .formatted(unit, source, otherUnit, otherSource));
  }
}
