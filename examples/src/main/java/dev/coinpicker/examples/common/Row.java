package dev.coinpicker.examples.common;

import com.google.errorprone.annotations.FormatMethod;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A row of a CSV file.
 *
 * @param cells trimmed, up to the last one that is filled
 * @param quoted whether the first cell stands in quotes
 */
public record Row(Path file, long line, List<String> cells, char delimiter, boolean quoted) {
  private static final Pattern COMMENT_MARK = Pattern.compile("#+|//+|/\\*|;+|--+|(?i:rem(?= ))");
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/?[AVD]|\\S{3,15}[!?])");
  private static final Pattern TOTAL =
      Pattern.compile("(?i)(grand |sub[- ]?)?(totals?|sum)(?![\\p{L}\\d]).{0,30}");

  /** Returns a cell, which is empty past the end of the row. */
  public String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  public String text() {
    return String.join(String.valueOf(delimiter), cells);
  }

  /** Returns whether it starts as a comment does. An invoice number may do that too. */
  public boolean hasCommentMark() {
    String first = cell(0);
    // Marks alone head a column of row numbers, or are a number too wide for its cell.
    return COMMENT_MARK.matcher(first).lookingAt()
        && !(cells.size() > 1 && first.matches("#+"))
        && !SPREADSHEET_ERROR.matcher(first).matches();
  }

  Row withoutCommentMark() {
    List<String> rest = new ArrayList<>(cells);
    rest.set(0, COMMENT_MARK.matcher(cell(0)).replaceFirst("").strip());
    return hasCommentMark() ? new Row(file, line, rest, delimiter, quoted) : this;
  }

  public boolean isLabeledTotal() {
    return cells.stream().anyMatch(TOTAL.asMatchPredicate());
  }

  /** Returns a cell that must hold a value. */
  public String value(int column) {
    String cell = cell(column);
    if (cell.startsWith("#") && (cell.matches("#+") || SPREADSHEET_ERROR.matcher(cell).matches())) {
      throw error(BadInputException.quote(cell) + " is a spreadsheet's error, not a value");
    }
    return cell;
  }

  /** Runs a step, putting file and line on any error. */
  public <T> T locating(Supplier<T> step) {
    try {
      return step.get();
    } catch (IllegalArgumentException e) {
      String message = String.valueOf(e.getMessage());
      throw message.startsWith(file + ":") ? e : error(message);
    }
  }

  @FormatMethod
  public void check(boolean holds, String format, Object... args) {
    if (!holds) {
      throw error(format.formatted(args));
    }
  }

  public BadInputException error(@Nullable String reason) {
    return new BadInputException(file, line, reason);
  }
}
