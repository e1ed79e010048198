package dev.coinpicker.examples.common;

import com.google.common.collect.Iterables;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.bitcoinj.base.Coin;

/** Aligned columns for a terminal: numbers to the right, text to the left. */
public final class Table {
  private static final Pattern NUMBER = Pattern.compile("-?[0-9,.]*%?");

  private final List<List<String>> rows = new ArrayList<>();

  public Table(Object... headings) {
    add(headings);
  }

  /** Adds a row; missing cells stay empty. */
  public void add(Object... cells) {
    rows.add(
        Arrays.stream(cells)
            .map(
                cell ->
                    cell instanceof Coin coin
                        ? String.format(Locale.ROOT, "%,d", coin.value)
                        : cell.toString())
            .toList());
  }

  public void print(PrintWriter out) {
    List<String> formats = new ArrayList<>();
    for (int column = 0; column < rows.get(0).size(); column++) {
      int at = column;
      List<String> cells = rows.stream().map(row -> Iterables.get(row, at, "")).toList();
      boolean numeric = cells.stream().skip(1).allMatch(NUMBER.asMatchPredicate());
      formats.add(
          (numeric ? "%" : "%-")
              + cells.stream().mapToInt(String::length).reduce(1, Math::max)
              + "s");
    }
    String format = String.join("  ", formats);
    for (List<String> row : rows) {
      out.println(
          format
              .formatted(
                  IntStream.range(0, formats.size())
                      .mapToObj(i -> Iterables.get(row, i, ""))
                      .toArray())
              .stripTrailing());
    }
    out.flush();
  }
}
