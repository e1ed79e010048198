package dev.coinpicker.examples.common;

import static dev.coinpicker.examples.common.BadInputException.quote;

import java.util.Optional;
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
      Optional<Unit> named = Unit.named(word);
      // "Paid in bitcoin" names the money, and "rate in USD" its price.
      boolean differs =
          named.isPresent()
              ? named.get() != unit
                  && named.get().isRate() == unit.isRate()
                  && !word.equalsIgnoreCase("bitcoin")
              : lead != null
                  && !lead.matches("(?is)rate.*")
                  && (Unit.isForeign(word) || SCALE.matcher(word).matches());
      if (differs) {
        throw remark.error(conflict(word, quote(text)).getMessage());
      }
    }
  }

  private BadInputException conflict(String otherUnit, String otherSource) {
    return new BadInputException(
        "the units disagree: %s by %s, but %s by %s"
            .formatted(unit, source, otherUnit, otherSource));
  }
}
