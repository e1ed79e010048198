package dev.coinpicker.examples.simulator;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.gson.GsonBuilder;
import dev.coinpicker.examples.common.Table;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/**
 * Writes outcomes, grouped by workload, to standard output. The table is for people and ranks them;
 * CSV and JSON are for programs and keep the order that was asked for.
 */
enum Format {
  TABLE {
    @Override
    void write(List<List<Outcome>> workloads, int lookAhead, PrintWriter out) {
      for (List<Outcome> outcomes : workloads) {
        print(new Comparison(outcomes), out);
        out.println();
      }
      out.println(Reading.conditions(lookAhead, workloads.get(0).get(0).trial().batch()));
    }
  },
  CSV {
    @Override
    void write(List<List<Outcome>> workloads, int lookAhead, PrintWriter out) throws IOException {
      CSVPrinter csv = CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get().print(out);
      List<Map<String, Object>> records = records(workloads, lookAhead);
      csv.printRecord(records.get(0).keySet());
      for (Map<String, Object> record : records) {
        // A spreadsheet would run a file name such as "=1+1" as a formula.
        record.compute(
            "workload", (key, name) -> String.valueOf(name).replaceFirst("^[=+\\-@\t\r]", "'$0"));
        csv.printRecord(record.values());
      }
    }
  },
  JSON {
    @Override
    void write(List<List<Outcome>> workloads, int lookAhead, PrintWriter out) {
      out.println(
          new GsonBuilder().setPrettyPrinting().create().toJson(records(workloads, lookAhead)));
    }
  };

  abstract void write(List<List<Outcome>> workloads, int lookAhead, PrintWriter out)
      throws IOException;

  private static void print(Comparison comparison, PrintWriter out) {
    Scenario scenario = comparison.scenario();
    out.println(scenario.name() + " (" + scenario.seeds() + ")");
    boolean range = scenario.draws().size() > 1 && !scenario.feeFree();
    Table table = new Table(row("Algorithm", metric -> metric.heading, range ? "Range" : null));
    for (Outcome outcome : comparison.inOrder()) {
      table.add(
          row(
              outcome.name() + (comparison.unranked().contains(outcome) ? " *" : ""),
              metric -> metric.text(outcome),
              range ? Reading.costRange(outcome) : null));
    }
    table.print(out);
    if (!comparison.unranked().isEmpty()) {
      out.println("* Not ranked: it refused more payments than stock bitcoinj.");
    }
  }

  private static Object[] row(String name, Function<Metric, String> cell, @Nullable String range) {
    List<String> cells = Lists.newArrayList(name);
    for (Metric metric : Metric.values()) {
      cells.add(cell.apply(metric));
      if (metric == Metric.TOTAL_COST && range != null) {
        cells.add(range);
      }
    }
    return cells.toArray();
  }

  private static List<Map<String, Object>> records(List<List<Outcome>> workloads, int lookAhead) {
    List<Map<String, Object>> records = new ArrayList<>();
    for (Outcome outcome : Iterables.concat(workloads)) {
      Map<String, Object> record = new LinkedHashMap<>();
      record.put("workload", outcome.trial().scenario().name());
      record.put("algorithm", outcome.name());
      record.put("look_ahead", lookAhead);
      record.put("payments", outcome.payments());
      for (Metric metric : Metric.values()) {
        record.put(metric.key(), metric.value(outcome));
      }
      record.put("batch", outcome.trial().batch());
      record.put("transactions", Math.round(outcome.mean(result -> result.transactions)));
      record.put("seeds", outcome.draws().size());
      record.put("total_cost_min", outcome.totalCosts().getMin());
      record.put("total_cost_max", outcome.totalCosts().getMax());
      records.add(record);
    }
    return records;
  }
}
