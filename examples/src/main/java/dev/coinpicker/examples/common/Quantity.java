package dev.coinpicker.examples.common;

import static com.google.common.base.Strings.nullToEmpty;
import static dev.coinpicker.examples.common.BadInputException.quote;

import com.google.common.base.CharMatcher;
import java.math.BigDecimal;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A number as spreadsheets write it, and its unit if the cell has one. */
public record Quantity(String written, BigDecimal number, @Nullable Unit unit) {
  private static final int MAX_LENGTH = 100;
  private static final Pattern PLAIN = Pattern.compile("-?\\d+(\\.\\d+)?");
  private static final Pattern PARTS =
      Pattern.compile(
          "(?<sign>[-+]?)(?<before>\\p{Sc} ?|\\p{L}+ )?(?<digits>[.,]?\\d(?:[\\d.,']| (?=\\d))*+)"
              + "(?<exponent>[eE][-+]?\\d{1,2})? *(?<after>[\\p{L}\\p{Sc}][\\p{L}/ -]*)?");
  private static final Pattern DOTTED_DATE = Pattern.compile("\\d+\\. ?\\d\\d?\\. ?\\d+.*");
  private static final Pattern ONE_MARK = Pattern.compile("\\d*([.,])?\\d*");
  private static final Pattern THOUSANDS_OR_DECIMALS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("([1-9]\\d{0,2}([.,' ])\\d{3}(?:\\2\\d{3})*)(?:(?!\\2)([.,])(\\d+))?");

  /** What one number shows of how its column writes numbers of that unit. */
  record Mark(String unit, String sign, boolean decimal) {}

  /** Returns whether a cell is meant as a number, be it readable or not. */
  public static boolean isNumeric(String cell) {
    if (cell.length() > MAX_LENGTH) {
      return PLAIN.matcher(cell).matches();
    }
    Matcher parts = PARTS.matcher(normalize(cell));
    if (!parts.matches() || DOTTED_DATE.matcher(cell).matches()) {
      return false;
    }
    String unit = unitText(parts);
    return unit.isEmpty() || Unit.named(unit).isPresent() || Unit.isForeign(unit);
  }

  public static boolean hasUnit(String cell) {
    Matcher parts = PARTS.matcher(normalize(cell));
    return parts.matches() && Unit.named(unitText(parts)).isPresent();
  }

  static Stream<Mark> marks(String cell) {
    Matcher parts = PARTS.matcher(normalize(cell));
    if (!parts.matches() || THOUSANDS_OR_DECIMALS.matcher(parts.group("digits")).matches()) {
      return Stream.empty();
    }
    String unit = unitText(parts);
    Matcher one = ONE_MARK.matcher(parts.group("digits"));
    Matcher many = GROUPED.matcher(parts.group("digits"));
    if (one.matches()) {
      return Stream.of(new Mark(unit, nullToEmpty(one.group(1)), true));
    }
    return many.matches()
        ? Stream.of(
            new Mark(unit, many.group(2), false), new Mark(unit, nullToEmpty(many.group(3)), true))
        : Stream.empty();
  }

  static Quantity parse(String cell, boolean commaMayBeDecimal, Set<Mark> column) {
    if (cell.isEmpty()) {
      throw new BadInputException("a cell that needs a number is empty");
    }
    if (cell.length() > MAX_LENGTH) {
      throw new BadInputException(quote(cell) + " is longer than " + MAX_LENGTH + " characters");
    }
    Matcher parts = PARTS.matcher(normalize(cell));
    if (!parts.matches()) {
      throw unreadable(cell);
    }
    String exponent = parts.group("exponent");
    String digits = parts.group("digits");
    String unit = unitText(parts);
    // No number with an exponent has its thousands set off.
    if (exponent == null && THOUSANDS_OR_DECIMALS.matcher(digits).matches()) {
      String mark = digits.replaceAll("\\d", "");
      boolean decimal = column.contains(new Mark(unit, mark, true));
      boolean thousands = column.contains(new Mark(unit, mark, false));
      if (decimal == thousands && (decimal || commaMayBeDecimal || mark.equals(","))) {
        throw ambiguous(cell);
      }
      digits = thousands ? digits.replace(mark, "") : digits;
    }
    BigDecimal number =
        new BigDecimal(parts.group("sign") + ungroup(digits, cell) + nullToEmpty(exponent));
    return new Quantity(
        cell,
        number,
        unit.isEmpty()
            ? null
            : Unit.named(unit)
                .orElseThrow(
                    () -> new BadInputException(quote(cell) + " is not in a unit of bitcoin")));
  }

  /** Typeset text has its own minus signs and spaces, and accountants bracket what is negative. */
  private static String normalize(String cell) {
    String text =
        CharMatcher.whitespace()
            .replaceFrom(cell, ' ')
            .replace('\u2212', '-')
            .replace('\u2013', '-')
            .replace('\u2019', '\'');
    return text.startsWith("(") && text.endsWith(")")
        ? "-" + text.substring(1, text.length() - 1)
        : text;
  }

  private static String unitText(Matcher parts) {
    return (nullToEmpty(parts.group("before")) + nullToEmpty(parts.group("after"))).strip();
  }

  private static String ungroup(String digits, String cell) {
    if (ONE_MARK.matcher(digits).matches()) {
      return digits.replace(',', '.');
    }
    Matcher grouped = GROUPED.matcher(digits);
    if (!grouped.matches()) {
      throw unreadable(cell);
    }
    String decimals = grouped.group(4);
    return grouped.group(1).replace(grouped.group(2), "")
        + (decimals == null ? "" : "." + decimals);
  }

  private static BadInputException unreadable(String cell) {
    return new BadInputException("cannot read " + quote(cell) + " as a number");
  }

  private static BadInputException ambiguous(String cell) {
    return new BadInputException(
        quote(cell)
            + " is ambiguous: the mark may set off thousands or decimals; drop it, or add a decimal place");
  }

  @Nullable StatedUnit statedUnit() {
    return unit == null ? null : new StatedUnit(unit, quote(written));
  }

  /** Returns satoshis, or sat/kvB for a rate. */
  long in(Unit agreed) {
    // In much of Europe, "1.000 sat" is a thousand.
    if ((agreed == Unit.SAT || agreed == Unit.SAT_PER_KVB)
        && THOUSANDS_OR_DECIMALS.matcher(number.abs().toPlainString()).matches()) {
      throw ambiguous(written);
    }
    return agreed.convert(number, written);
  }
}
