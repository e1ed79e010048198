package dev.coinpicker.examples.common;

import static com.google.common.base.Strings.nullToEmpty;
import static dev.coinpicker.examples.common.BadInputException.quote;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A number as spreadsheets write it, and its unit if the cell has one. */
public record Quantity(String written, BigDecimal number, @Nullable Unit unit) {
  private static final int MAX_LENGTH = 100;
  private static final Pattern PLAIN = Pattern.compile("-?\\d+(\\.\\d+)?");
  private static final Pattern PARTS =
      Pattern.compile(
          "(?<sign>[-+]?)(?<before>\\p{Sc} ?|\\p{L}+ )?(?<digits>[.,]?\\d(?:[\\d.,']| (?=\\d))*+)"
              + "(?<exponent>[eE][-+]?\\d{1,2})? *(?<after>[\\p{L}\\p{Sc}][\\p{L}/ -]*)?");
  private static final Pattern ONE_MARK = Pattern.compile("\\d*[.,]?\\d+");
  private static final Pattern THOUSANDS_OR_DECIMALS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("([1-9]\\d{0,2}([.,' ])\\d{3}(?:\\2\\d{3})*)(?:(?!\\2)[.,](\\d+))?");

  /** Returns whether a cell is meant as a number, be it readable or not. */
  public static boolean isNumeric(String cell) {
    if (cell.length() > MAX_LENGTH) {
      return PLAIN.matcher(cell).matches();
    }
    Matcher parts = PARTS.matcher(normalize(cell));
    if (!parts.matches()) {
      return false;
    }
    String unit = unitText(parts);
    return unit.isEmpty() || Unit.named(unit).isPresent() || Unit.isForeign(unit);
  }

  static Quantity parse(String cell, boolean commaMayBeDecimal) {
    if (cell.isEmpty()) {
      throw new BadInputException("a cell that needs a number is empty");
    }
    if (cell.length() > MAX_LENGTH) {
      throw new BadInputException(quote(cell) + " is longer than " + MAX_LENGTH + " characters");
    }
    if (!commaMayBeDecimal && PLAIN.matcher(cell).matches()) {
      return new Quantity(cell, new BigDecimal(cell), null);
    }
    Matcher parts = PARTS.matcher(normalize(cell));
    if (!parts.matches()) {
      throw unreadable(cell);
    }
    String exponent = parts.group("exponent");
    String digits = parts.group("digits");
    // No number with an exponent has its thousands set off.
    String plain =
        exponent != null && ONE_MARK.matcher(digits).matches()
            ? digits.replace(',', '.') + exponent
            : ungroup(digits, commaMayBeDecimal, cell) + nullToEmpty(exponent);
    BigDecimal number = new BigDecimal(parts.group("sign") + plain);
    String unit = unitText(parts);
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
        Normalizer.normalize(cell, Normalizer.Form.NFC)
            .replace('\u2212', '-')
            .replace('\u2013', '-')
            .replace('\u2019', '\'')
            .replace('\u00A0', ' ')
            .replace('\u2009', ' ')
            .replace('\u202F', ' ');
    return text.startsWith("(") && text.endsWith(")")
        ? "-" + text.substring(1, text.length() - 1)
        : text;
  }

  private static String unitText(Matcher parts) {
    return (nullToEmpty(parts.group("before")) + nullToEmpty(parts.group("after"))).strip();
  }

  private static String ungroup(String digits, boolean commaMayBeDecimal, String cell) {
    if ((commaMayBeDecimal || digits.contains(","))
        && THOUSANDS_OR_DECIMALS.matcher(digits).matches()) {
      throw ambiguous(cell);
    }
    if (ONE_MARK.matcher(digits).matches()) {
      return digits.replace(',', '.');
    }
    Matcher grouped = GROUPED.matcher(digits);
    if (!grouped.matches()) {
      throw unreadable(cell);
    }
    String decimals = grouped.group(3);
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

  public @Nullable StatedUnit statedUnit() {
    return unit == null ? null : new StatedUnit(unit, quote(written));
  }

  /** Returns satoshis, or sat/kvB for a rate. */
  public long in(Unit agreed) {
    // In much of Europe, "1.000 sat" is a thousand.
    if ((agreed == Unit.SAT || agreed == Unit.SAT_PER_KVB)
        && THOUSANDS_OR_DECIMALS.matcher(number.abs().toPlainString()).matches()) {
      throw ambiguous(written);
    }
    return agreed.convert(number, written);
  }
}
