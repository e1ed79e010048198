package dev.coinpicker.model;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableMap;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;

/** Reads amounts and fee rates as people write them, and refuses what could mean two things. */
public final class Units {
  /** Far above any real amount. Arithmetic on much longer numbers takes quadratic time. */
  private static final int MAX_LENGTH = 1000;

  private static final Pattern QUANTITY =
      Pattern.compile("([0-9]+(?:\\.[0-9]+)?|\\.[0-9]+) ?([a-z][a-z/ ]*)?");

  /** Each unit's power of ten in satoshis. */
  private static final ImmutableMap<String, Integer> AMOUNTS =
      ImmutableMap.of("btc", 8, "mbtc", 5, "sat", 0, "sats", 0, "satoshi", 0, "satoshis", 0);

  /** Each unit's power of ten in sat/kvB. */
  private static final ImmutableMap<String, Integer> RATES =
      ImmutableMap.of(
          "sat/vb", 3, "sats/vb", 3, "sat/vbyte", 3, "sat/kvb", 0, "sats/kvb", 0, "btc/kvb", 8);

  private Units() {}

  /**
   * Reads an amount such as {@code 0.001 BTC} or {@code 5000 sat}. Only zero needs no unit.
   *
   * @throws IllegalArgumentException if the text is not exactly one amount
   */
  public static Coin parseAmount(String text) {
    return Coin.valueOf(parse(text, AMOUNTS, "'0.001 BTC' or '5000 sat'", "1 sat"));
  }

  /**
   * Reads a fee rate such as {@code 2.5 sat/vB}, {@code 2500 sat/kvB} or {@code 0.000025 BTC/kvB}.
   *
   * @throws IllegalArgumentException if the text is not exactly one rate
   */
  public static FeeRate parseFeeRate(String text) {
    return FeeRate.ofSatPerKvB(parse(text, RATES, "'2.5 sat/vB' or '2500 sat/kvB'", "1 sat/kvB"));
  }

  private static long parse(String text, Map<String, Integer> units, String examples, String step) {
    String clean = CharMatcher.whitespace().trimAndCollapseFrom(text, ' ');
    String shown = Ascii.truncate(CharMatcher.javaIsoControl().replaceFrom(clean, '?'), 40, "...");
    checkArgument(
        clean.length() <= MAX_LENGTH, "'%s' is longer than %s characters", shown, MAX_LENGTH);
    checkArgument(
        !clean.contains(","),
        "'%s' is ambiguous: a comma may mark thousands or decimals; write it like %s",
        shown,
        examples);
    Matcher matcher = QUANTITY.matcher(clean.toLowerCase(Locale.ROOT));
    checkArgument(matcher.matches(), "cannot read '%s'; write it like %s", shown, examples);
    BigDecimal number = new BigDecimal(matcher.group(1));
    String unit = matcher.group(2);
    if (unit == null) {
      checkArgument(number.signum() == 0, "'%s' needs a unit; write it like %s", shown, examples);
      return 0;
    }
    Integer exponent = units.get(unit.replace(" ", ""));
    if (exponent == null) {
      throw new IllegalArgumentException(
          "'" + shown + "' has an unknown unit; write it like " + examples);
    }
    // In much of Europe, "1.000 sat" is a thousand.
    checkArgument(
        exponent > 0 || number.scale() == 0,
        "'%s' is ambiguous: this unit takes a whole number without a point",
        shown);
    BigDecimal scaled = number.movePointRight(exponent);
    checkArgument(scaled.stripTrailingZeros().scale() <= 0, "'%s' is finer than %s", shown, step);
    checkArgument(
        scaled.compareTo(BigDecimal.valueOf(BitcoinNetwork.MAX_MONEY.value)) <= 0,
        "'%s' is more than all bitcoin",
        shown);
    return scaled.longValueExact();
  }
}
