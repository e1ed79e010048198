package dev.coinpicker.examples.common;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.coinpicker.examples.common.BadInputException.quote;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toUnmodifiableSet;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Currency;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.bitcoinj.base.BitcoinNetwork;

/** The units of amounts and fee rates in CSV files. A unit is recognized whole or not at all. */
public enum Unit {
  BTC("BTC", 8, "btc|xbt|bitcoins?"),
  MILLI_BTC("mBTC", 5, "m(?:btc|xbt)|milli(?:btc|bitcoins?)"),
  MICRO_BTC("uBTC", 2, "[u\u03BC](?:btc|xbt)|micro(?:btc|bitcoins?)|bits?"),
  KILO_SAT("ksat", 3, "(?:k|kilo)sat(?:oshi)?s?"),
  SAT("sat", 0, "sat(?:oshi)?s?"),
  BTC_PER_KVB("BTC/kvB", 8, "btc(?:/|per)kv?b(?:yte)?"),
  BTC_PER_VB("BTC/vB", 11, "btc(?:/|per)v?b(?:yte)?"),
  SAT_PER_KVB("sat/kvB", 0, "sat(?:oshi)?s?(?:/|per)?kv?b(?:yte)?"),
  SAT_PER_VB("sat/vB", 3, "sat(?:oshi)?s?(?:/|per)?v?b(?:yte)?");

  private static final BigDecimal ALL = BigDecimal.valueOf(BitcoinNetwork.MAX_MONEY.value);
  private static final Pattern PUNCTUATION = Pattern.compile("[\\s_()\\[\\]:*-]");
  private static final Set<String> CURRENCIES =
      Currency.getAvailableCurrencies().stream()
          .map(Currency::getCurrencyCode)
          .collect(toUnmodifiableSet());
  private static final Pattern OTHER_MONEY =
      Pattern.compile(
          "(?i)\\p{Sc}|eur|gbp|chf|jpy|cad|aud|dollars?|euros?|cents?|fiat|usd[tc]?|eth|ltc|bch|msats?");

  private final String symbol;

  /** The power of ten in satoshis, or in sat/kvB. */
  private final int exponent;

  private final Pattern spellings;

  Unit(String symbol, int exponent, String spellings) {
    this.symbol = symbol;
    this.exponent = exponent;
    this.spellings = Pattern.compile(spellings);
  }

  /** Drops what styles of writing differ in: case, spaces, brackets, and forms of one letter. */
  static String fold(String text) {
    String plain = Normalizer.normalize(text, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return PUNCTUATION.matcher(plain).replaceAll("");
  }

  /** Returns a regular expression for the folded units of rates, or of amounts. */
  static String anyOf(boolean rates) {
    return Arrays.stream(values())
        .filter(unit -> unit.isRate() == rates)
        .map(unit -> unit.spellings.pattern())
        .collect(joining("|"));
  }

  static Optional<Unit> named(String text) {
    if (text.isEmpty()) {
      return Optional.empty();
    }
    String folded = fold(text);
    return Arrays.stream(values())
        .filter(unit -> unit.spellings.matcher(folded).matches())
        .findFirst();
  }

  static Unit ofAmounts(String text) {
    return named(text)
        .filter(unit -> !unit.isRate())
        .orElseThrow(
            () ->
                new BadInputException(
                    quote(text) + " is not a unit of amounts; use BTC, mBTC, uBTC or sat"));
  }

  /** Returns whether a word is the code or the sign of money that we cannot convert. */
  static boolean isForeign(String word) {
    return CURRENCIES.contains(word) || OTHER_MONEY.matcher(word).matches();
  }

  /** "Bitcoin" names the money rather than a unit. */
  static boolean isMoney(String cell) {
    return cell.length() < 20
        && (isForeign(cell) || (named(cell).isPresent() && !cell.equalsIgnoreCase("bitcoin")));
  }

  public boolean isRate() {
    return symbol.contains("/");
  }

  /** Returns satoshis, or sat/kvB for a rate. */
  long convert(BigDecimal number, String written) {
    BigDecimal scaled = number.movePointRight(exponent);
    checkArgument(
        scaled.abs().compareTo(ALL) <= 0, "'%s' in %s is more than all bitcoin", written, this);
    // A double keeps 15 digits, and what follows is noise. A rate is often a quotient.
    if (scaled.stripTrailingZeros().scale() > 0) {
      scaled =
          isRate() ? scaled.setScale(0, RoundingMode.HALF_UP) : scaled.round(new MathContext(15));
    }
    checkArgument(
        scaled.stripTrailingZeros().scale() <= 0, "'%s' in %s is finer than 1 sat", written, this);
    return scaled.longValueExact();
  }

  @Override
  public String toString() {
    return symbol;
  }
}
