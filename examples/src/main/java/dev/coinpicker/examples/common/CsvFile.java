package dev.coinpicker.examples.common;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.AbstractIterator;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * Streams the rows of a CSV file however it was saved. It leaves out blank rows only: what a row
 * means is for the caller to say.
 */
public final class CsvFile extends AbstractIterator<Row> implements Closeable {
  private static final int PEEK = 65_536;
  private static final int MAX_CELLS = 1000;
  private static final CharMatcher PADDING =
      CharMatcher.whitespace().or(CharMatcher.anyOf("\uFEFF\u200B\u200E\u200F\u2060\u001A"));
  private static final CharMatcher PADDING_IN_LINE = PADDING.and(CharMatcher.noneOf("\r\n"));
  private static final Pattern SEPARATOR_HINT = Pattern.compile("(?i)\uFEFF?\"?sep=([,;|\t])");
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

  /** An address, a payment URI, a txid or a date. */
  private static final Pattern VALUE = Pattern.compile("[\\w:?=&%.+-]{26,}+|\\d[\\d/:T -]{7,}+");

  private final Path path;
  private final char delimiter;
  private final BoundedText text;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;

  public CsvFile(Path path, int maxMib) throws IOException {
    this.path = path;
    checkArgument(!Files.isDirectory(path), "%s is a directory", path);
    BoundedText.checkSize(path, Files.size(path), maxMib);
    PushbackInputStream in = new PushbackInputStream(Files.newInputStream(path), PEEK);
    byte[] start = in.readNBytes(PEEK);
    Charset charset = charset(start);
    delimiter = delimiter(new String(start, charset));
    int mark = new String(start, charset).startsWith("\uFEFF") ? charset.equals(UTF_8) ? 3 : 2 : 0;
    in.unread(start, mark, start.length - mark);
    text = new BoundedText(new InputStreamReader(in, charset), path, maxMib);
    parser =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .get()
            .parse(text);
    records = parser.iterator();
  }

  private static Charset charset(byte[] start) {
    int first = start.length < 2 ? 0x2020 : Short.toUnsignedInt(ByteBuffer.wrap(start).getShort());
    if (first == 0xFEFF || first >> 8 == 0) {
      return UTF_16BE;
    }
    if (first == 0xFFFE || (first & 0xFF) == 0) {
      return UTF_16LE;
    }
    boolean legacy =
        UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(start), CharBuffer.allocate(PEEK), false)
            .isError();
    return legacy && first != 0xEFBB ? Charset.forName("windows-1252") : UTF_8;
  }

  /** Takes the mark that sets off the most of whole values, since notes may hold anything. */
  private static char delimiter(String start) {
    Matcher hint = SEPARATOR_HINT.matcher(start);
    if (hint.lookingAt()) {
      return hint.group(1).charAt(0);
    }
    List<String> lines = QUOTED.matcher(start).replaceAll("0").lines().toList();
    return Stream.of(';', '\t', ',', '|')
        .filter(mark -> start.indexOf(mark) >= 0)
        .max(Comparator.comparingInt(mark -> lines.stream().mapToInt(l -> setOff(l, mark)).sum()))
        .orElse(',');
  }

  private static int setOff(String line, char mark) {
    return line.indexOf(mark) < 0
        ? 0
        : Splitter.on(mark)
            .trimResults(PADDING)
            .splitToStream(line)
            .filter(cell -> VALUE.matcher(cell).matches() || Quantity.isNumeric(cell))
            .mapToInt(cell -> cell.length() + 1)
            .sum();
  }

  /** Returns the next row without taking it, or one without cells at the end. */
  Row peekOrNone() {
    return hasNext()
        ? peek()
        : new Row(path, parser.getCurrentLineNumber(), List.of(), delimiter, false);
  }

  @Override
  protected @Nullable Row computeNext() {
    while (true) {
      long line = parser.getCurrentLineNumber() + 1;
      text.beginRow(line);
      if (!hasRecord(line)) {
        return endOfData();
      }
      String[] cells = records.next().values();
      int width = 0;
      for (int i = 0; i < cells.length; i++) {
        cells[i] = trim(cells[i]);
        width = cells[i].isEmpty() ? width : i + 1;
      }
      if (width > MAX_CELLS) {
        throw new BadInputException(path, line, "the row has more than " + MAX_CELLS + " cells");
      }
      if (width > 0) {
        List<String> filled = List.of(Arrays.copyOf(cells, width));
        return new Row(path, line, filled, delimiter, text.startsWithQuote(line));
      }
    }
  }

  /** A line break beside what looks like a row stays, as the sign of a stray quote. */
  private String trim(String cell) {
    return (cell.indexOf(delimiter) < 0 ? PADDING : PADDING_IN_LINE).trimFrom(cell);
  }

  private boolean hasRecord(long line) {
    try {
      return records.hasNext();
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw new BadInputException(
            path, line, "a quote is not closed, or text follows the closing quote");
      }
      throw e;
    }
  }

  @Override
  public void close() {
    try {
      parser.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
