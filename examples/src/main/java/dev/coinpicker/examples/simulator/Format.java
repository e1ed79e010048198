package dev.coinpicker.examples.simulator;

import com.google.common.collect.Iterables;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.coinpicker.examples.common.Table;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes results, grouped by workload, to standard output. */
enum Format {
  TABLE {
    @Override
    void write(List<List<Result>> workloads, int lookAhead, PrintWriter out) {
      for (List<Result> results : workloads) {
        out.println(results.get(0).workload.name());
        Table table = new Table(row(List.of("Algorithm"), metric -> metric.heading));
        results.forEach(
            result -> table.add(row(List.of(result.algorithm), metric -> metric.text(result))));
        table.print(out);
        out.println();
      }
      out.println(Reading.foresight(lookAhead));
    }
  },
  CSV {
    @Override
    void write(List<List<Result>> workloads, int lookAhead, PrintWriter out) throws IOException {
      CSVPrinter csv = CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get().print(out);
      csv.printRecord(row(List.of("workload", "algorithm", "look_ahead", "payments"), Metric::key));
      for (Result result : Iterables.concat(workloads)) {
        // A spreadsheet would run a file name such as "=1+1" as a formula.
        String workload = result.workload.name().replaceFirst("^[=+\\-@\t\r]", "'$0");
        csv.printRecord(
            row(
                List.of(workload, result.algorithm, lookAhead, result.payments),
                metric -> metric.value(result)));
      }
    }
  },
  JSON {
    @Override
    void write(List<List<Result>> workloads, int lookAhead, PrintWriter out) {
      JsonArray rows = new JsonArray();
      for (Result result : Iterables.concat(workloads)) {
        JsonObject row = new JsonObject();
        row.addProperty("workload", result.workload.name());
        row.addProperty("algorithm", result.algorithm);
        row.addProperty("look_ahead", lookAhead);
        row.addProperty("payments", result.payments);
        Arrays.stream(Metric.values())
            .forEach(metric -> row.addProperty(metric.key(), metric.value(result)));
        rows.add(row);
      }
      out.println(new GsonBuilder().setPrettyPrinting().create().toJson(rows));
    }
  };

  abstract void write(List<List<Result>> workloads, int lookAhead, PrintWriter out)
      throws IOException;

  private static Object[] row(List<?> first, Function<Metric, Object> cell) {
    return Stream.concat(first.stream(), Arrays.stream(Metric.values()).map(cell)).toArray();
  }
}
