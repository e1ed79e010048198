package dev.coinpicker.examples.common;

import static dev.coinpicker.examples.common.BadInputException.quote;
import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A column of amounts or fee rates. All that state a unit for a number must agree. */
public final class Numbers {
  public final int index;
  private final Sheet sheet;
  private final @Nullable StatedUnit stated;
  private final List<Integer> unitColumns;
  private final Set<Quantity.Mark> marks;
  private final boolean understood;

  /** Takes a column that is known to hold numbers, in the given unit if any. */
  public Numbers(Sheet sheet, int index, @Nullable StatedUnit unit) {
    this(sheet, index, unit, List.of(), true);
  }

  private Numbers(
      Sheet sheet, int index, @Nullable StatedUnit given, List<Integer> units, boolean understood) {
    this.sheet = sheet;
    this.index = index;
    this.understood = understood;
    unitColumns = units;
    Unit unit = sheet.heading(index).unit();
    StatedUnit headed =
        unit == null ? null : new StatedUnit(unit, "the heading " + sheet.name(index));
    stated = sheet.header.locating(() -> StatedUnit.agree(headed, given));
    marks = sheet.cells(index).stream().flatMap(Quantity::marks).collect(toSet());
  }

  /** Finds the amounts among the free columns, or else takes the column where they usually are. */
  public static Numbers amounts(Sheet sheet, IntPredicate free, int usual) {
    String chosen = sheet.options.amount;
    Unit unit = sheet.options.unit;
    int column = chosen == null ? find(sheet, free).orElse(usual) : sheet.column(chosen);
    Heading heading = sheet.heading(column);
    if (heading.isOtherMoney() || (chosen == null && heading.isOtherMatter())) {
      throw sheet.header.error(
          "cannot take %s for an amount of bitcoin; name a column that is one with --amount-column"
              .formatted(sheet.name(column)));
    }
    return new Numbers(
        sheet,
        column,
        unit == null ? null : new StatedUnit(unit, "--unit"),
        sheet.columns(other -> other != column && free.test(other) && holdsUnits(sheet, other)),
        chosen != null || heading.isPlain());
  }

  private static Optional<Integer> find(Sheet sheet, IntPredicate free) {
    List<Integer> all =
        sheet.columns(
            i ->
                free.test(i)
                    && (sheet.heading(i).mentionsAmount() || sheet.holds(i, Quantity::isNumeric))
                    && !isRowCount(sheet, i));
    List<Integer> ours =
        all.stream()
            .filter(i -> !sheet.heading(i).isForeign() && !sheet.heading(i).isOtherMatter())
            .toList();
    List<Integer> named = ours.stream().filter(i -> isNamedAmount(sheet, i)).toList();
    if (named.size() == 1 && sheet.hasHeader() && !sheet.heading(named.get(0)).english()) {
      // In a language that we cannot read, the column with the unit may be that of the fee.
      int column = named.get(0);
      String name = sheet.heading(column).name();
      named =
          all.stream()
              .filter(i -> i == column || mayBeAmount(sheet, i, column, name, free))
              .toList();
    }
    List<Integer> found = !named.isEmpty() ? named : !ours.isEmpty() ? ours : all;
    if (found.size() > 1) {
      throw sheet.header.error(
          "both columns %s and %s could be the amount; name one with --amount-column"
              .formatted(sheet.name(found.get(0)), sheet.name(found.get(1))));
    }
    return found.stream().findFirst();
  }

  private static boolean isNamedAmount(Sheet sheet, int column) {
    Heading heading = sheet.heading(column);
    return heading.mentionsAmount()
        || heading.text().matches("(?i)pay(out|ment)?s?|to pay|sum|total|owed|net|gross")
        || sheet.holds(column, Quantity::hasUnit);
  }

  /** Ids are whole numbers, and mostly stand first or last. A price shares the amount's name. */
  private static boolean mayBeAmount(
      Sheet sheet, int other, int column, String name, IntPredicate free) {
    Heading heading = sheet.heading(other);
    boolean between = other < column && !sheet.columns(i -> i < other && !free.test(i)).isEmpty();
    return !heading.isOtherMatter()
        && !heading.name().startsWith(name)
        && (between || (!heading.isForeign() && sheet.holds(other, cell -> !cell.matches("\\d*"))));
  }

  private static boolean isRowCount(Sheet sheet, int column) {
    List<String> cells = sheet.cells(column);
    return column == 0
        && !sheet.heading(0).mentionsAmount()
        && cells.size() > 1
        && cells.subList(0, 2).equals(List.of("1", "2"))
        && cells.get(cells.size() - 1).equals("" + cells.size());
  }

  private static boolean holdsUnits(Sheet sheet, int column) {
    return sheet
            .heading(column)
            .text()
            .matches(
                "(?i)(amount.?|pay\\w*.?)?(units?|currency(.?code)?|ccy|denom\\w*)|asset|coin|ticker|symbol")
        || (!sheet.heading(column).isOtherMatter()
            && !sheet.heading(column).has("fiat")
            && sheet.cells(column).stream().distinct().anyMatch(Unit::isMoney));
  }

  /** Returns whether the heading or an option states this unit. */
  public boolean isIn(Unit unit) {
    return stated != null && stated.unit() == unit;
  }

  public boolean isUnitColumn(int column) {
    return unitColumns.contains(column);
  }

  /**
   * Returns whether the user has left it to us what the titles mean, and the file names no unit.
   */
  public boolean restsOnOption(Row row) {
    return sheet.options.amount == null
        && "--unit".equals(unit(row).map(StatedUnit::source).orElse(""));
  }

  public Optional<StatedUnit> unit(Row row) {
    return row.locating(() -> unit(row, quantity(row)));
  }

  private Optional<StatedUnit> unit(Row row, Quantity quantity) {
    StatedUnit agreed = quantity.statedUnit();
    for (int column : unitColumns) {
      String cell = row.cell(column);
      if (!cell.isEmpty() && Unit.named(cell).isEmpty()) {
        throw row.error(
            "%s is not a unit of bitcoin; if it says nothing of the amount, give --ignore-column %s"
                .formatted(quote(cell), sheet.name(column)));
      }
      agreed =
          StatedUnit.agree(
              agreed,
              Unit.named(cell)
                  .map(unit -> new StatedUnit(unit, "the column " + sheet.name(column)))
                  .orElse(null));
    }
    if (!understood && quantity.unit() == null) {
      throw sheet.header.error(
          "cannot take %1$s for plain amounts: it may name a scale or a currency; if it does not, give --amount-column %1$s"
              .formatted(sheet.name(index)));
    }
    return Optional.ofNullable(
        sheet.heading(index).unit() == null
            ? StatedUnit.agree(agreed, stated)
            : StatedUnit.agree(stated, agreed));
  }

  private Quantity quantity(Row row) {
    return Quantity.parse(row.value(index), row.delimiter() != ',', marks);
  }

  /** Returns satoshis, or sat/kvB where the usual unit is one of rates. */
  public long value(Row row, @Nullable Unit usual) {
    return row.locating(() -> value(row, quantity(row), usual));
  }

  private long value(Row row, Quantity quantity, @Nullable Unit usual) {
    Unit unit = unit(row, quantity).map(StatedUnit::unit).orElse(usual);
    if (unit == null) {
      throw row.error(
          quote(quantity.written())
              + " needs a unit: add a header such as 'address,amount (sat)', or give --unit");
    }
    if (unit.isRate() != (usual != null && usual.isRate())) {
      throw row.error(
          quote(quantity.written())
              + " is not in a unit such as "
              + (usual == null ? Unit.SAT : usual));
    }
    return quantity.in(unit);
  }

  /** Throws if a title or a comment contradicts the unit. */
  public void checkRemark(Row remark, StatedUnit unit) {
    unit.checkAgainst(remark, word -> sheet.header.text().contains(word));
  }
}
