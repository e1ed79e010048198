package dev.coinpicker.examples.common;

import static dev.coinpicker.examples.common.BadInputException.quote;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds columns by their headings. The heading of a column of numbers must be understood whole,
 * because any word that we skipped could be a scale or another unit.
 */
public record Header(Row row) {
  private static final int MAX_HEADING = 100;
  private static final Splitter WORDS =
      Splitter.onPattern("[^\\p{L}\\p{Sc}]+|(?<=\\p{Ll})(?=\\p{Lu})|(?=\\p{Sc})")
          .omitEmptyStrings();

  private static final String AMOUNT_WORD =
      "(?:amounts?|amt|values?|sum|total|quantity|qty|payouts?|payments?|payable|pay|owed|due|send"
          + "|invoice|transfer|transaction|tx|withdrawal|deposit|salary|reward|prize|bonus|refund"
          + "|net|gross|signed|output|to|in|of|[/.,])";
  private static final Pattern AMOUNT =
      Pattern.compile(
          "(?:bitcoin(?=%1$s))?%1$s*(?<unit>%2$s)?%1$s*".formatted(AMOUNT_WORD, Unit.anyOf(false)));
  private static final Pattern RATE =
      Pattern.compile(
          "(?:target|effective|tx)?(?:fees?)?(?<rate>rates?|perkv?b)?(?:in|[/,])?(?<unit>%s)?"
              .formatted(Unit.anyOf(true)));

  private static final Pattern AMOUNT_NOUN = Pattern.compile("amount|amt|value");
  private static final Pattern UNIT_WORD =
      Pattern.compile("(?i).*(btc|xbt|satoshis?)|.{0,5}sats?|bits");
  private static final Pattern OTHER_MATTER =
      Pattern.compile(
          "(?i)(fee|balance|rate|price|date|type|tax|vat|limit|id|txid|wallet|account)s?|addr.*");

  /** "Amount after fees" is no fee. */
  private static final Pattern ADJUSTED =
      Pattern.compile("(?i)net|after|before|less|minus|plus|with(out)?|(in|ex)cl.*");

  /** These may head a date or a status too, so they count only above a number. */
  private static final Pattern MAY_BE_AMOUNT =
      Pattern.compile("(?i)pay(out|ment)?s?|to pay|sum|total|owed|net|gross|bitcoins?");

  private static final Pattern UNIT_HEADING =
      Pattern.compile(
          "(?:amount|pay(?:ment|out))?(?:units?|currency(?:code)?|ccy|denom(?:ination)?)|asset|coin|ticker|symbol");

  /** A column of numbers, with the unit that its heading states. */
  public record Column(int index, @Nullable StatedUnit unit) {}

  public static boolean hasWord(String heading, Predicate<String> test) {
    return heading.length() <= MAX_HEADING && WORDS.splitToStream(heading).anyMatch(test);
  }

  /** Returns whether a heading speaks of an amount, be it one that we understand or not. */
  public static boolean mentionsAmount(String heading) {
    return AMOUNT_NOUN.matcher(Unit.fold(heading)).find()
        || hasWord(heading, UNIT_WORD.asMatchPredicate());
  }

  public static boolean isAmount(String heading) {
    return mentionsAmount(heading) && understood(heading, AMOUNT).isPresent();
  }

  public static boolean mentionsRate(String heading) {
    return hasWord(heading, word -> word.matches("(?i)fees?|(fee)?rates?"))
        || understood(heading, RATE).filter(parts -> parts.group("unit") != null).isPresent();
  }

  /** That happens where two exports were joined. */
  public boolean isRepeatedBy(Row other) {
    return other.cells().equals(row.cells());
  }

  public List<Integer> columns(Predicate<String> heading) {
    return IntStream.range(0, row.cells().size())
        .filter(column -> heading.test(row.cell(column)))
        .boxed()
        .toList();
  }

  /** Returns the columns that give each row's unit. */
  public List<Integer> unitColumns() {
    return columns(heading -> UNIT_HEADING.matcher(Unit.fold(heading)).matches());
  }

  /** Finds the one column of amounts, other than a column that is taken. */
  public Column amount(int taken, Row first) {
    List<Integer> mentions = columns(Header::mentionsAmount);
    List<Integer> found =
        IntStream.range(0, row.cells().size())
            .filter(
                column ->
                    mentions.contains(column)
                        ? !isOtherMatter(row.cell(column))
                        : MAY_BE_AMOUNT.matcher(row.cell(column)).matches()
                            && Quantity.isNumeric(first.cell(column)))
            .filter(column -> column != taken)
            .boxed()
            .toList();
    // Failing that, the error names a column such as "amount (USD)".
    int column =
        only(
            found.isEmpty() ? mentions.stream().filter(other -> other != taken).toList() : found,
            "amount");
    return understood(row.cell(column), AMOUNT)
        .map(parts -> withUnit(column, parts))
        .orElseThrow(() -> notUnderstood(column, "an amount of bitcoin", "'amount (sat)'"));
  }

  private static boolean isOtherMatter(String heading) {
    return hasWord(heading, Unit::isForeign)
        || (hasWord(heading, OTHER_MATTER.asMatchPredicate())
            && !hasWord(heading, ADJUSTED.asMatchPredicate()));
  }

  /** Finds the one column of fee rates. A "fee" alone is what was paid, not a rate. */
  public Column rate() {
    List<Integer> found =
        columns(
            heading ->
                understood(heading, RATE)
                    .filter(parts -> parts.group("rate") != null || parts.group("unit") != null)
                    .isPresent());
    if (found.size() > 1 && found.stream().anyMatch(i -> row.cell(i).equalsIgnoreCase("rate"))) {
      // Beside a fee rate, that is the price of bitcoin.
      found = found.stream().filter(i -> !row.cell(i).equalsIgnoreCase("rate")).toList();
    }
    int column = only(found.isEmpty() ? columns(Header::mentionsRate) : found, "fee rate");
    if (found.isEmpty()) {
      throw notUnderstood(column, "a fee rate", "'fee rate (BTC/kvB)'");
    }
    return withUnit(column, understood(row.cell(column), RATE).orElseThrow());
  }

  /** Returns the only one of the columns, or throws an error that names the rivals. */
  public int only(List<Integer> columns, String name) {
    if (columns.isEmpty()) {
      throw row.error("the header has no column named '" + name + "'");
    }
    if (columns.size() > 1) {
      throw row.error(
          "both %s and %s could be the %s; rename or remove one"
              .formatted(quote(row.cell(columns.get(0))), quote(row.cell(columns.get(1))), name));
    }
    return columns.get(0);
  }

  private static Optional<Matcher> understood(String heading, Pattern grammar) {
    return Optional.of(heading)
        .filter(text -> text.length() <= MAX_HEADING)
        .map(text -> grammar.matcher(Unit.fold(text)))
        .filter(Matcher::matches);
  }

  private Column withUnit(int column, Matcher parts) {
    return new Column(
        column,
        Optional.ofNullable(parts.group("unit"))
            .flatMap(Unit::named)
            .map(unit -> new StatedUnit(unit, "the heading " + quote(row.cell(column))))
            .orElse(null));
  }

  private BadInputException notUnderstood(int column, String meaning, String example) {
    return row.error(
        "cannot take %s for %s; if it is one, head it like %s"
            .formatted(quote(row.cell(column)), meaning, example));
  }
}
