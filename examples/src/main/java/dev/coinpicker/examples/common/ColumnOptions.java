package dev.coinpicker.examples.common;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a CSV file leaves unclear. */
public final class ColumnOptions {
  @Option(
      names = "--unit",
      paramLabel = "UNIT",
      description = "The unit of amounts in a file that names none: BTC, mBTC, uBTC or sat.")
  @Nullable Unit unit;

  @Option(
      names = "--amount-column",
      paramLabel = "COLUMN",
      description = "The column of amounts, by its heading or its number from 1.")
  @Nullable String amount;

  @Option(
      names = "--ignore-column",
      paramLabel = "COLUMN",
      description = "A column to pass over. May be repeated.")
  List<String> ignored = new ArrayList<>();

  public boolean isAnyGiven() {
    return unit != null || amount != null || !ignored.isEmpty();
  }
}
