package dev.coinpicker.examples.common;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.text.Normalizer;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The heading of a column of numbers, in any language: a name, and perhaps a unit after it. A name
 * that we cannot read must be too short to hide a scale or another currency.
 *
 * @param english whether we understand every word, as one of an amount or of a fee rate
 */
public record Heading(String text, String name, @Nullable Unit unit, boolean english) {
  static final Splitter WORDS =
      Splitter.onPattern("[^\\p{L}\\p{M}\\p{Sc}]+|(?<=\\p{Ll})(?=\\p{Lu})|(?=\\p{Sc})")
          .omitEmptyStrings();
  private static final String AMOUNT_WORD =
      "(?:amounts?|amt|values?|sum|total|quantity|qty|payouts?|payments?|payable|pay|owed|due|send"
          + "|invoice|transfer|transaction|tx|withdrawal|deposit|salary|reward|prize|bonus|refund"
          + "|net|gross|signed|output|to|in|of|[/.,])";
  private static final List<Pattern> ENGLISH =
      List.of(
          Pattern.compile(
              "(?:bitcoin(?=%1$s))?%1$s*(?<unit>%2$s)?%1$s*"
                  .formatted(AMOUNT_WORD, Unit.anyOf(false))),
          Pattern.compile(
              "(?:target|effective|tx)?(?:fees?)?(?:rates?|perkv?b)?(?:in|[/,])?(?<unit>%s)?"
                  .formatted(Unit.anyOf(true))));
  private static final Pattern BEFORE_UNIT = Pattern.compile("[ _,:/(\\[]|\\p{IsHan}");
  private static final String WORD = "[\\p{L}\\p{M}']+";
  private static final String SYMBOL = ".|[\\p{Lu}\\p{Ll}]{2,3}|\\p{Lu}{4}";
  private static final String UNIT_WORD = ".*(btc|xbt|satoshis?)|.{0,5}sats?|bits";

  public static Heading of(String text) {
    String plain =
        Normalizer.normalize(Ascii.truncate(text, 100, "?"), Normalizer.Form.NFKC)
            .replaceAll("\\p{Cf}", "");
    for (Pattern grammar : ENGLISH) {
      Matcher parts = grammar.matcher(Unit.fold(plain));
      if (!text.isEmpty() && parts.matches()) {
        Unit unit = Optional.ofNullable(parts.group("unit")).flatMap(Unit::named).orElse(null);
        return new Heading(text, plain, unit, true);
      }
    }
    String unitLast = plain.replaceFirst("(?i)^(m?btc|sats?)[ _-](.+)", "$2 $1");
    for (Matcher gap = BEFORE_UNIT.matcher(unitLast); gap.find(); ) {
      Optional<Unit> unit = Unit.named(unitLast.substring(gap.end()));
      if (unit.isPresent()) {
        // Without a preposition, as in "Montant en BTC".
        String name = unitLast.substring(0, gap.end()).replaceFirst("[ _(]\\p{Ll}{1,2}[ _]$", "");
        return new Heading(text, CharMatcher.anyOf(" _,:/([-").trimFrom(name), unit.get(), false);
      }
    }
    return new Heading(text, plain, null, false);
  }

  /** Returns whether a word of the text matches, in any letter case. */
  public boolean has(String regex) {
    return text.length() <= 100
        && WORDS.splitToStream(text).anyMatch(Pattern.compile("(?iu)" + regex).asMatchPredicate());
  }

  public boolean isRate() {
    return unit != null ? unit.isRate() : english && has("(fee)?rates?|kv?b|.*perkv?b");
  }

  /** Returns whether it speaks of an amount, be it one that we understand or not. */
  public boolean mentionsAmount() {
    return !isRate() && (unit != null || has(".*(amount|amt|value).*|" + UNIT_WORD));
  }

  /** These may head a date or a status too, so they count only above numbers. */
  boolean mayBeAmount() {
    return text.matches("(?i)pay(out|ment)?s?|to pay|sum|total|owed|net|gross");
  }

  boolean mayBeBitcoin() {
    return !isForeign() && !isOtherMatter();
  }

  private boolean isForeign() {
    return WORDS.splitToStream(text).anyMatch(Unit::isForeign);
  }

  /** "Amount after fees" is no fee. */
  boolean isOtherMatter() {
    return has("(fee|balance|rate|price|date|type|tax|vat|limit|id|txid|wallet|account|paid)s?")
        && !has("net|after|before|less|minus|plus|with(out)?|(in|ex)cl.*");
  }

  /** Returns whether it shows that its numbers are in no unit of ours, whoever says otherwise. */
  boolean isOtherMoney() {
    return !english
        && (isForeign()
            || name.matches("(?s).*\\d0.*")
            || new Heading(name, name, null, false).has(UNIT_WORD)
            || WORDS.splitToStream(name).anyMatch(Qualifiers::hasScale));
  }

  /** Returns whether nothing in it can qualify the numbers but the unit that we have read. */
  public boolean isPlain() {
    boolean bracketed = unit != null && text.matches("(?s).*[)\\]）]");
    return english
        || text.isEmpty()
        || (name.matches(bracketed ? WORD + "([ _-]" + WORD + ")?" : WORD)
            && !name.matches(".*[ _-](" + SYMBOL + ")")
            && !isOtherMoney()
            && (unit != null || !(name.matches(SYMBOL) || Qualifiers.isCurrency(name))));
  }
}
