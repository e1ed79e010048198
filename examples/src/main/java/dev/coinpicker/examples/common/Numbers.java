package dev.coinpicker.examples.common;

import static dev.coinpicker.examples.common.BadInputException.quote;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A column of amounts or fee rates. All that state a unit for a number must agree. */
public final class Numbers {
  private static final String UNIT_HEADING =
      "(?i)(amount.?|pay\\w*.?)?(units?|currency(.?code)?|ccy|denom\\w*)|asset|coin|ticker|symbol";

  public final int index;
  public final List<Integer> unitColumns;
  private final Sheet sheet;
  private final @Nullable StatedUnit stated;
  private final Set<Quantity.Mark> marks;
  private final boolean understood;
  private final @Nullable Row bare;

  /** Takes a column other than that of the amounts, so the options have no bearing on it. */
  public Numbers(Sheet sheet, int index) {
    this(sheet, index, null, List.of(), true);
  }

  private Numbers(
      Sheet sheet, int index, @Nullable Unit given, List<Integer> units, boolean understood) {
    this.sheet = sheet;
    this.index = index;
    this.understood = understood;
    unitColumns = units;
    bare =
        Iterables.find(
            sheet.data,
            row -> !Quantity.hasUnit(row.cell(index)) && Quantity.isNumeric(row.cell(index)),
            null);
    StatedUnit headed =
        StatedUnit.of(sheet.heading(index).unit(), "the heading " + sheet.name(index));
    stated = StatedUnit.agree(sheet.header, headed, StatedUnit.of(given, "--unit"));
    marks =
        sheet
            .cells(index)
            .flatMap(cell -> Quantity.of(cell).stream())
            .flatMap(Quantity::marks)
            .collect(toSet());
  }

  /** Finds the amounts among the free columns, or else takes the column where they usually are. */
  public static Numbers amounts(Sheet sheet, IntPredicate free, int usual) {
    String chosen = sheet.options.amount;
    List<Integer> found = chosen == null ? candidates(sheet, free) : List.of(sheet.column(chosen));
    int column = found.isEmpty() ? usual : found.get(0);
    Heading heading = sheet.heading(column);
    sheet.header.check(
        found.size() < 2,
        "both columns %s could be the amount; name one with --amount-column",
        String.join(" and ", found.stream().limit(2).map(sheet::name).toList()));
    sheet.header.check(
        !heading.isOtherMoney() && (chosen != null || !heading.isOtherMatter()),
        "cannot take %s for an amount of bitcoin; name a column that is one with --amount-column",
        sheet.name(column));
    List<Integer> units = sheet.columns(i -> i != column && free.test(i) && holdsUnits(sheet, i));
    // In an English header, a word that we do not know is not just another language's "amount".
    boolean stray =
        !heading.english()
            && heading.unit() == null
            && !heading.text().isEmpty()
            && sheet.header.cells().stream().anyMatch(cell -> cell.matches("(?i).*\\baddress"));
    return new Numbers(
        sheet, column, sheet.options.unit, units, chosen != null || (heading.isPlain() && !stray));
  }

  /** Prefers the columns that name an amount or a unit, and then those that name nothing else. */
  private static List<Integer> candidates(Sheet sheet, IntPredicate free) {
    List<Integer> all =
        sheet.columns(free.and(i -> sheet.mentionsAmount(i) || holdsSums(sheet, i)));
    List<Integer> ours = sheet.columns(i -> all.contains(i) && sheet.heading(i).mayBeBitcoin());
    List<Integer> named =
        ours.stream()
            .filter(i -> sheet.mentionsAmount(i) || sheet.heading(i).mayBeAmount())
            .toList();
    if (named.size() != 1 || !sheet.hasHeader() || sheet.heading(named.get(0)).english()) {
      return !named.isEmpty() ? named : !ours.isEmpty() ? ours : all;
    }
    // In a language that we cannot read, the column with the unit may be that of the fee. An id is
    // a whole number that stands first or last, and a price shares the amount's name.
    int column = named.get(0);
    int taken = sheet.columns(free.negate()).stream().findFirst().orElse(column);
    IntPredicate isOther =
        i ->
            sheet.heading(i).isOtherMatter()
                || sheet.heading(i).name().startsWith(sheet.heading(column).name());
    IntPredicate hasDecimals =
        i -> ours.contains(i) && sheet.holds(i, cell -> !cell.matches("\\d*"));
    IntPredicate isRival = isOther.negate().and(hasDecimals.or(i -> taken < i && i < column));
    return all.stream().filter(i -> i == column || isRival.test(i)).toList();
  }

  /** Row numbers are none. */
  private static boolean holdsSums(Sheet sheet, int column) {
    return sheet.holds(column, Quantity::isNumeric)
        && !(column == 0 && sheet.cells(0).limit(2).toList().equals(List.of("1", "2")));
  }

  private static boolean holdsUnits(Sheet sheet, int column) {
    Heading heading = sheet.heading(column);
    boolean unlabeled = !sheet.hasHeader() && sheet.options.unit != null;
    return heading.text().matches(UNIT_HEADING)
        || (heading.mayBeBitcoin() && sheet.cells(column).distinct().anyMatch(Unit::isMoney))
        || (unlabeled && sheet.cells(column).limit(1).anyMatch(Qualifiers::isCurrency));
  }

  /** Returns whether the heading or the option states this unit. */
  public boolean isIn(Unit unit) {
    return stated != null && stated.unit() == unit;
  }

  /** Returns a row's unit, and first of all what in the file states it. */
  public Optional<StatedUnit> unit(Row row) {
    return unit(row, quantity(row).word());
  }

  private Optional<StatedUnit> unit(Row row, String word) {
    StatedUnit agreed = null;
    if (!word.isEmpty()) {
      agreed = StatedUnit.of(Unit.named(word).orElse(null), quote(row.cell(index)));
      row.check(agreed != null, "%s is not in a unit of bitcoin", quote(row.cell(index)));
    } else if (!understood) {
      throw sheet.header.error(
          "cannot take %1$s for plain amounts: it may name a scale or a currency; if it does not, give --amount-column %1$s"
              .formatted(sheet.name(index)));
    }
    for (int column : unitColumns) {
      Unit unit = Unit.named(row.cell(column)).orElse(null);
      row.check(
          unit != null || row.cell(column).isEmpty(),
          "%s is not a unit of bitcoin; if it says nothing of the amount, give --ignore-column %s",
          quote(row.cell(column)),
          sheet.name(column));
      agreed =
          StatedUnit.agree(row, agreed, StatedUnit.of(unit, "the column " + sheet.name(column)));
    }
    return Optional.ofNullable(StatedUnit.agree(row, agreed, stated));
  }

  private Quantity quantity(Row row) {
    String cell = row.value(index);
    row.check(!cell.isEmpty(), "a cell that needs a number is empty");
    row.check(cell.length() <= 100, "a number is longer than 100 characters");
    return Quantity.of(cell)
        .orElseThrow(() -> row.error("cannot read " + quote(cell) + " as a number"));
  }

  /** Returns satoshis, or sat/kvB where the usual unit is one of rates. */
  public long value(Row row, @Nullable Unit usual) {
    Quantity quantity = quantity(row);
    Unit unit = unit(row, quantity.word()).map(StatedUnit::unit).orElse(usual);
    if (unit == null) {
      throw row.error(
          quote(row.cell(index))
              + " needs a unit: add a header such as 'address,amount (sat)', or give --unit");
    }
    boolean rate = usual != null && usual.isRate();
    row.check(unit.isRate() == rate, "%s is not in a unit of %s", unit, rate ? "rates" : "amounts");
    return row.locating(() -> quantity.in(unit, marks, row.delimiter() != ','));
  }

  /** Throws if a title or a comment may say that the numbers without a unit are in another. */
  public void checkRemark(Row remark, @Nullable Unit usual) {
    StatedUnit unit = bare == null ? null : unit(bare).orElse(StatedUnit.of(usual, "default"));
    if (unit != null) {
      unit.checkAgainst(remark, sheet);
      remark.check(
          sheet.isAmountChosen() || !unit.mayBeOverruledBy(remark, usual == null),
          "%s may name a scale or a currency; if it does not, give --amount-column %s",
          quote(remark.text()),
          sheet.name(index));
    }
  }
}
