package dev.coinpicker.examples.simulator;

import static dev.coinpicker.examples.common.BadInputException.quote;

import com.google.common.collect.Comparators;
import com.google.common.collect.Lists;
import dev.coinpicker.examples.common.Row;
import dev.coinpicker.examples.common.Sheet;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A column of dates, and the order of day, month and year that fits all of them.
 *
 * @param format null for a count of seconds or days
 */
record Dates(int column, @Nullable DateTimeFormatter format) {
  static final int MAX_SORTED = 500_000;
  private static final Pattern PARTS =
      Pattern.compile(
          "(?iU)(?<day>\\d{8}|\\w{1,9}?[-/., 年]{1,2}\\w{1,9}?[-/., 月]{1,2}\\d{1,4})[.日]?"
              + "(?:[T, ]{1,2}(?<hour>\\d\\d?)[:.](?<minute>\\d\\d)(?:[:.](?<second>\\d\\d)(?:[.,]\\d+)?)?"
              + "\\s?(?<half>[AP]M)? ?(?:Z|UTC|GMT)?(?<zone>[-+]\\d\\d(?::?\\d\\d)?)?)?");
  private static final List<DateTimeFormatter> FORMATS =
      Stream.of(
              "uuuu M d",
              "uuuuMMdd",
              "d M u",
              "M d u",
              "d MMM u",
              "d MMMM u",
              "MMM d u",
              "MMMM d u")
          .map(
              pattern ->
                  new DateTimeFormatterBuilder()
                      .parseCaseInsensitive()
                      .appendPattern(pattern)
                      .toFormatter(Locale.ENGLISH))
          .toList();

  /** Finds the first column of dates. Throws if two readings of it give two orders. */
  static Optional<Dates> in(Sheet sheet) {
    for (int column : sheet.columns(any -> true)) {
      List<String> cells = sheet.cells(column).toList();
      boolean headed = sheet.heading(column).has("date|time(stamp)?");
      if (headed && sheet.holds(column, cell -> cell.matches("\\d{5}(\\.\\d+)?|\\d{9,13}"))) {
        return Optional.of(new Dates(column, null));
      }
      List<String> dates =
          cells.stream().limit(100).filter(PARTS.asMatchPredicate()).findAny().isEmpty()
              ? List.of()
              : cells.stream()
                  .filter(PARTS.asMatchPredicate())
                  .filter(cell -> headed || !cell.matches("\\d+"))
                  .toList();
      List<Dates> fitting =
          FORMATS.stream()
              .map(format -> new Dates(column, format))
              .filter(
                  reading ->
                      !dates.isEmpty()
                          && 2 * dates.size() >= cells.size()
                          && dates.stream().allMatch(cell -> reading.time(cell) != null))
              .toList();
      List<Dates> orderly = fitting.stream().filter(reading -> reading.isOrderly(dates)).toList();
      List<Dates> best = orderly.isEmpty() ? fitting : orderly;
      if (best.stream().map(reading -> inOrder(dates, reading::known)).distinct().count() > 1) {
        throw sheet.header.error(
            "in dates such as %s either number may be the month; write them like 2026-03-31, or keep the file's order with --ignore-column %s"
                .formatted(quote(dates.get(0)), sheet.name(column)));
      }
      if (!best.isEmpty()) {
        return Optional.of(best.get(0));
      }
    }
    return Optional.empty();
  }

  /**
   * Returns the events in date order, or nothing if they are too many to hold and need no sorting.
   */
  static Optional<List<Event>> sorted(Sheet sheet, Iterator<TraceFile.Line> lines) {
    record Dated(long time, Event event) {}
    Dates dates = in(sheet).orElse(null);
    List<Dated> held = new ArrayList<>();
    boolean inOrder = true;
    for (long last = Long.MIN_VALUE; lines.hasNext(); ) {
      TraceFile.Line line = lines.next();
      long time = dates == null ? 0 : dates.time(line.row());
      inOrder &= time >= last;
      last = time;
      if (held.size() <= MAX_SORTED) {
        held.add(new Dated(time, line.event()));
      }
      line.row()
          .check(
              inOrder || held.size() <= MAX_SORTED,
              "a file of over %d rows must be in date order",
              MAX_SORTED);
    }
    return held.size() > MAX_SORTED
        ? Optional.empty()
        : Optional.of(inOrder(held, Dated::time).stream().map(Dated::event).toList());
  }

  private boolean isOrderly(List<String> cells) {
    List<Long> times = cells.stream().map(this::known).toList();
    return Comparators.isInOrder(times, Comparator.naturalOrder())
        || Comparators.isInOrder(times, Comparator.reverseOrder());
  }

  /** Sorts by time. Rows of one time are turned round too if the file has its newest first. */
  static <T> List<T> inOrder(List<T> rows, ToLongFunction<T> time) {
    boolean newestFirst =
        !rows.isEmpty()
            && time.applyAsLong(rows.get(0)) > time.applyAsLong(rows.get(rows.size() - 1));
    List<T> sorted = new ArrayList<>(newestFirst ? Lists.reverse(rows) : rows);
    sorted.sort(Comparator.comparingLong(time));
    return sorted;
  }

  private long known(String cell) {
    return Objects.requireNonNull(time(cell));
  }

  /** Returns a number that grows with time. */
  long time(Row row) {
    Long time = time(row.cell(column));
    if (time == null) {
      throw row.error(
          "cannot read %s as a date; --ignore-column %d keeps the file's order"
              .formatted(quote(row.cell(column)), column + 1));
    }
    return time;
  }

  private @Nullable Long time(String cell) {
    if (format == null) {
      return cell.matches("\\d{1,13}(\\.\\d+)?")
          ? Math.round(Double.parseDouble(cell) * 86_400)
          : null;
    }
    Matcher parts = PARTS.matcher(cell);
    try {
      if (!parts.matches()) {
        return null;
      }
      LocalDate day = LocalDate.parse(parts.group("day").replaceAll("[-/., 年月]+", " "), format);
      String half = parts.group("half");
      int hour =
          half == null
              ? number(parts, "hour")
              : number(parts, "hour") % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0);
      return day.atTime(hour, number(parts, "minute"), number(parts, "second"))
          .toEpochSecond(ZoneOffset.of(Objects.requireNonNullElse(parts.group("zone"), "Z")));
    } catch (DateTimeException anotherFormat) {
      return null;
    }
  }

  private static int number(Matcher parts, String group) {
    return Integer.parseInt(Objects.requireNonNullElse(parts.group(group), "0"));
  }
}
