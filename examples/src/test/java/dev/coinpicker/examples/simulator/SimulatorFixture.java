package dev.coinpicker.examples.simulator;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.ObjectArrays;
import com.google.gson.JsonArray;
import com.google.gson.JsonParser;
import dev.coinpicker.examples.common.Cli;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.io.TempDir;

/** Runs the simulator's command line in this process. */
abstract class SimulatorFixture {
  @TempDir Path folder;
  final StringWriter out = new StringWriter();
  final StringWriter err = new StringWriter();

  int simulate(Object... args) {
    out.getBuffer().setLength(0);
    return Cli.of(new SimulateCommand())
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
  }

  /** Returns the results without the fields that may differ between equal runs. */
  JsonArray figures(Object... args) {
    assertEquals(0, simulate(ObjectArrays.concat(args, "--format=json")), err.toString());
    JsonArray rows = JsonParser.parseString(out.toString()).getAsJsonArray();
    rows.forEach(
        row -> row.getAsJsonObject().keySet().removeAll(Set.of("selection_micros", "workload")));
    return rows;
  }

  Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  Path randomTrace(int rows) throws IOException {
    SplittableRandom random = new SplittableRandom(5);
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < rows; i++) {
      long amount =
          Math.round(Math.pow(10, random.nextDouble(2.5, 6.5))) * (random.nextInt(4) == 0 ? -2 : 1);
      text.append(BigDecimal.valueOf(amount, 8).toPlainString())
          .append(',')
          .append(
              BigDecimal.valueOf((long) Math.pow(10, random.nextDouble(3, 5)), 8).toPlainString())
          .append('\n');
    }
    return file("random.csv", text.toString());
  }
}
