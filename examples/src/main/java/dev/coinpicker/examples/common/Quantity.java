package dev.coinpicker.examples.common;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Strings.nullToEmpty;
import static dev.coinpicker.examples.common.BadInputException.quote;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A number as spreadsheets write it, and the word beside it.
 *
 * @param group the mark between thousands, if that is certain
 * @param point the last mark, which may set off decimals
 */
public record Quantity(String written, BigDecimal number, String word, String group, String point) {
  private static final Pattern PLAIN = Pattern.compile("-?\\d{1,40}+(\\.\\d{1,40}+)?");
  private static final Pattern PARTS =
      Pattern.compile(
          "(?<sign>[-+]?)(?<before>\\p{Sc} ?|\\p{L}+ )?(?=[.,]?\\d)"
              + "(?<whole>\\d*+|[1-9]\\d{0,2}(?<group>[.,' ])\\d{3}(?:\\k<group>\\d{3})*+)"
              + "(?:(?!\\k<group>)(?<point>[.,])(?<fraction>\\d*+))?"
              + "(?<exponent>[eE][-+]?\\d{1,2})? *(?<after>[\\p{L}\\p{Sc}][\\p{L}/ -]*)?");
  private static final Pattern NEGATIVE = Pattern.compile("^\\((.*)\\)$|^(.*\\d)-$");
  private static final Pattern TWO_WAYS = Pattern.compile("\\D*[1-9]\\d{0,2}[.,]\\d{3}\\D*");

  /** What one number shows of how its column writes numbers of that unit. */
  record Mark(String word, String sign, boolean decimal) {}

  static Optional<Quantity> of(String cell) {
    if (PLAIN.matcher(cell).matches()) {
      return Optional.of(
          new Quantity(cell, new BigDecimal(cell), "", "", cell.contains(".") ? "." : ""));
    }
    Matcher parts = PARTS.matcher(cell.length() > 100 ? "" : plain(cell));
    if (!parts.matches()) {
      return Optional.empty();
    }
    String group = nullToEmpty(parts.group("group"));
    String whole = parts.group("sign") + parts.group("whole").replace(group, "");
    String rest = nullToEmpty(parts.group("fraction")) + nullToEmpty(parts.group("exponent"));
    String word = nullToEmpty(parts.group("before")) + nullToEmpty(parts.group("after"));
    String point = nullToEmpty(parts.group("point"));
    BigDecimal number = new BigDecimal(whole + "." + rest);
    return Optional.of(new Quantity(cell, number, word.strip(), group, point));
  }

  /** Typeset and East Asian text have their own signs, and accountants their own minus. */
  private static String plain(String cell) {
    char[] text = cell.toCharArray();
    for (int i = 0; i < text.length; i++) {
      char c = text[i] >= '！' && text[i] <= '～' ? (char) (text[i] - '！' + '!') : text[i];
      text[i] = c == '−' || c == '–' ? '-' : c == '’' ? '\'' : Character.isSpaceChar(c) ? ' ' : c;
    }
    return NEGATIVE.matcher(new String(text)).replaceFirst("-$1$2");
  }

  /** Returns whether a cell is meant as a number, be it of bitcoin or not. */
  public static boolean isNumeric(String cell) {
    return of(cell)
        .filter(it -> it.word.isEmpty() || hasUnit(cell) || Unit.isForeign(it.word))
        .isPresent();
  }

  public static boolean hasUnit(String cell) {
    return of(cell).flatMap(it -> Unit.named(it.word)).isPresent();
  }

  Stream<Mark> marks() {
    return isTwoWays()
        ? Stream.empty()
        : Stream.of(new Mark(word, group, false), new Mark(word, point, true));
  }

  private boolean isTwoWays() {
    return number.scale() == 3 && TWO_WAYS.matcher(plain(written)).matches();
  }

  /** Returns satoshis, or sat/kvB. The column's other numbers may settle what 1.250 means. */
  long in(Unit unit, Set<Mark> column, boolean commaMayBeDecimal) {
    if (!isTwoWays()) {
      return unit.convert(number, written);
    }
    boolean thousands = column.contains(new Mark(word, point, false));
    boolean decimals = column.contains(new Mark(word, point, true));
    boolean divisible = unit != Unit.SAT && unit != Unit.SAT_PER_KVB;
    checkArgument(
        thousands
            ? !decimals
            : divisible && (decimals || (point.equals(".") && !commaMayBeDecimal)),
        "%s is ambiguous: the mark may set off thousands or decimals; drop it, or add a decimal place",
        quote(written));
    return unit.convert(thousands ? number.movePointRight(3) : number, written);
  }
}
