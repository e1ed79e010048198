package dev.coinpicker.examples.common;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.BitSet;

/** Stands between a file and the CSV parser, which would hold a row of any length in memory. */
final class BoundedText extends Reader {
  static final int MAX_LINE = 65_536;

  private final Reader in;
  private final Path path;
  private final int maxMib;
  private final BitSet startsWithQuote = new BitSet();
  private int line = 1;
  private int column;
  private char previous;
  private long total;
  private long rowOffset;
  private long rowLine = 1;

  BoundedText(Reader in, Path path, int maxMib) {
    this.in = in;
    this.path = path;
    this.maxMib = maxMib;
  }

  static void checkSize(Path path, long size, int maxMib) {
    checkArgument(size <= (long) maxMib << 20, "%s is larger than %s MiB", path, maxMib);
  }

  void beginRow(long line) {
    rowLine = line;
    rowOffset = total;
  }

  /** The parser does not tell whether a cell was quoted. */
  boolean startsWithQuote(long line) {
    return startsWithQuote.get((int) line);
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int count = in.read(buffer, offset, length);
    for (int i = 0; i < count; i++) {
      see(buffer[offset + i]);
    }
    // A pipe has no size to check beforehand.
    checkSize(path, total, maxMib);
    // Twice, because the parser reads ahead.
    if (total - rowOffset > 2 * MAX_LINE) {
      throw new BadInputException(path, rowLine, "a quote is opened here and not closed");
    }
    return count;
  }

  private void see(char c) {
    total++;
    if (c == '\r' || c == '\n') {
      line += c == '\n' && previous == '\r' ? 0 : 1;
      column = 0;
    } else if (c == 0) {
      throw new BadInputException(path + " is not a text file; save it as CSV");
    } else if (++column > MAX_LINE) {
      throw new BadInputException(
          path, line, "the line is longer than " + MAX_LINE + " characters");
    } else if (column == 1 && c == '"') {
      startsWithQuote.set(line);
    }
    previous = c;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
