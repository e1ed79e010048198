package dev.coinpicker.examples.common;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Throwables;
import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterables;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Streams a CSV file however it was saved: UTF-8 or UTF-16, with commas, semicolons or tabs. */
public final class CsvFile extends AbstractIterator<CsvFile.Row> implements Closeable {
  private static final int PEEK = 4096;
  private static final CharMatcher PADDING =
      CharMatcher.whitespace().or(CharMatcher.anyOf("\uFEFF\u200B\u001A"));
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|[A-Z/0]+[!?])");
  private static final Pattern SEPARATOR_HINT = Pattern.compile("(?i)sep=.?");
  private static final Pattern MAYBE_THOUSANDS =
      Pattern.compile("[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9]).*");

  private final Path path;
  private final char delimiter;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;

  public CsvFile(Path path) throws IOException {
    this.path = path;
    if (Files.isDirectory(path)) {
      throw new BadInputException(path + " is a directory");
    }
    InputStream in = new BufferedInputStream(Files.newInputStream(path));
    in.mark(PEEK);
    byte[] start = in.readNBytes(PEEK);
    in.reset();
    Charset charset = charset(start);
    delimiter = delimiter(new String(start, charset));
    BufferedReader reader = new BufferedReader(new InputStreamReader(in, charset));
    reader.mark(1);
    if (reader.read() != '\uFEFF') {
      reader.reset();
    }
    parser =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .get()
            .parse(reader);
    records = parser.iterator();
  }

  /** Addresses and numbers are ASCII, so a legacy code page can only garble labels. */
  private static Charset charset(byte[] start) {
    int first = start.length < 2 ? 0x2020 : Short.toUnsignedInt(ByteBuffer.wrap(start).getShort());
    if (first == 0xFEFF || first >> 8 == 0) {
      return UTF_16BE;
    }
    return first == 0xFFFE || (first & 0xFF) == 0 ? UTF_16LE : UTF_8;
  }

  /** Judges by most rows of data, since titles and labels may hold anything. */
  private static char delimiter(String start) {
    List<String> rows =
        start
            .lines()
            .map(line -> PADDING.trimFrom(line.replaceAll("\"[^\"]*\"", "0")))
            .filter(
                line ->
                    !line.startsWith("#")
                        && line.matches(".*[0-9].*")
                        && line.matches(".*[,;\t].*"))
            .toList();
    for (char mark : new char[] {';', '\t'}) {
      if (2 * rows.stream().filter(row -> row.indexOf(mark) >= 0).count() > rows.size()) {
        return mark;
      }
    }
    return ',';
  }

  @Override
  protected @Nullable Row computeNext() {
    while (true) {
      long line = parser.getCurrentLineNumber() + 1;
      try {
        if (!records.hasNext()) {
          return endOfData();
        }
      } catch (UncheckedIOException e) {
        throw new BadInputException(
            path, line, "not valid CSV: " + Throwables.getRootCause(e).getMessage());
      }
      List<String> cells = new ArrayList<>(records.next().stream().map(PADDING::trimFrom).toList());
      while (!cells.isEmpty() && Iterables.getLast(cells).isEmpty()) {
        cells.remove(cells.size() - 1);
      }
      // It would otherwise pass for a comment, and the row would be lost.
      if (!cells.isEmpty() && SPREADSHEET_ERROR.matcher(cells.get(0)).matches()) {
        throw new BadInputException(
            path, line, "'" + cells.get(0) + "' is a spreadsheet's error, not a value");
      }
      if (!cells.isEmpty()
          && !cells.get(0).startsWith("#")
          && !SEPARATOR_HINT.matcher(cells.get(0)).matches()) {
        return new Row(path, line, cells, delimiter != ',');
      }
    }
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }

  /** A row that is not blank or a comment. */
  public record Row(Path file, long line, List<String> cells, boolean commaMayBeDecimal) {
    public BadInputException error(@Nullable String reason) {
      return new BadInputException(file, line, reason);
    }

    /** Parses a cell, putting file and line on any error. */
    public <T> T parse(int column, Function<String, T> parser) {
      try {
        return parser.apply(cells.get(column));
      } catch (IllegalArgumentException e) {
        throw error(e.getMessage());
      }
    }

    /** Parses a number, allowing a decimal comma where it cannot be anything else. */
    public <T> T parseNumber(int column, Function<String, T> parser) {
      return parse(
          column,
          cell -> {
            checkArgument(
                !(commaMayBeDecimal || cell.contains(","))
                    || !MAYBE_THOUSANDS.matcher(cell).matches(),
                "'%s' is ambiguous: the mark may set off thousands or decimals; drop it, or add a decimal place",
                cell);
            return parser.apply(
                commaMayBeDecimal && cell.matches("[^.,]*,[^.,]*") ? cell.replace(',', '.') : cell);
          });
    }
  }
}
