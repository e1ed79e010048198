package dev.coinpicker.examples.simulator;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ObjectArrays;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest extends SimulatorFixture {
  private String report(Object... args) throws IOException {
    Path report = folder.resolve("report.html");
    figures(ObjectArrays.concat(args, "--report=" + report));
    return Files.readString(report).replace("&#61;", "=");
  }

  private static List<String> all(String regex, String text) {
    return Pattern.compile(regex, Pattern.DOTALL)
        .matcher(text)
        .results()
        .map(found -> found.group(1))
        .toList();
  }

  private static String first(String regex, String text) {
    return all(regex, text).get(0);
  }

  private static long number(String text) {
    return Long.parseLong(text.replace(",", ""));
  }

  @ParameterizedTest
  @CsvSource({"merchant, 1", "merchant, 11", "payer, 1", "personal, 1", "personal, 11"})
  void headlineTableAndChartNameTheSameWinnerAndSaving(String workload, int seed) throws Exception {
    String page =
        report(
            "--workload",
            workload,
            "--rounds=40",
            "--seed",
            seed,
            "--algorithms=fifo,auto,myopic,least-waste");
    String winner = first("<h2>Use (.*?)</h2>", page);
    long saving = number(first("</h2>\\s*<p>It costs ([\\d,]+) sat", page));

    String ranking = first("<table class=\"ranking\">(.*?)</table>", page);
    List<Long> costs =
        all("</td><td>([\\d,]+)<small>", ranking).stream().map(ReportTest::number).toList();
    assertEquals(9, costs.size());
    assertEquals(costs.stream().sorted().toList(), costs);
    assertEquals(winner, first("\"><td>(.*?)</td>", ranking));
    assertEquals(
        number(first("bitcoinj-default</td><td>([\\d,]+)", ranking)) - costs.get(0), saving);
    assertTrue(page.contains("Lowest total cost: " + winner));

    JsonObject line =
        JsonParser.parseString(first("application/json\">(.*?)</script>", page))
            .getAsJsonArray()
            .get(0)
            .getAsJsonObject()
            .getAsJsonArray("savings")
            .get(0)
            .getAsJsonObject();
    JsonArray points = line.getAsJsonArray("mean");
    assertEquals(winner, line.get("algorithm").getAsString());
    assertEquals((double) saving, points.get(points.size() - 1).getAsDouble(), 1.0);
  }

  @Test
  void theSavingOfBatchingIsWhatTheOptionGives() throws Exception {
    String trace = "--trace=" + randomTrace(300);
    String page = report(trace, "--algorithms=hvf");
    String table = first("<table class=\"batching\">(.*?)</table>", page);
    for (int batch : List.of(1, 2, 5, 20)) {
      JsonArray rows = figures(trace, "--algorithms=hvf,bitcoinj-default", "--batch", batch);
      assertEquals(
          rows.asList().stream()
              .map(row -> row.getAsJsonObject().get("total_cost").getAsLong())
              .toList(),
          all("<td>([\\d,]+)<small>", first("<tr><td>" + batch + "</td>(.*?)</tr>", table)).stream()
              .map(ReportTest::number)
              .toList());
    }
    assertTrue(page.contains("With 5 payments in each transaction it costs"));
  }

  @Test
  void onePaymentHasNothingToBatch() throws Exception {
    String page = report("--trace", file("t.csv", "0.002,0.0001\n-0.001,0.0001\n"), "--batch=3");
    assertFalse(page.contains("What batching would save"));
  }

  @Test
  void theReportOpensWithPropertiesThatGiveTheStatedSaving() throws Exception {
    Path report = folder.resolve("report.html");
    Object[] merchant = {"--workload=merchant", "--rounds=80", "--algorithms=auto"};
    assertEquals(1, figures(ObjectArrays.concat(merchant, "--report=" + report)).size());
    String page = Files.readString(report);
    String opening = page.substring(page.indexOf("<h1>"), page.indexOf("<section>"));
    String properties =
        opening
            .substring(opening.indexOf("<pre>") + 5, opening.indexOf("</pre>"))
            .replace("&#61;", "=")
            .replace("&#10;", "\n");
    assertTrue(properties.startsWith("coinselection.algorithm=auto"), properties);

    JsonArray rows =
        figures(
            merchant[0],
            merchant[1],
            "--algorithms=auto,bitcoinj-default",
            "--settings=" + file("pasted.properties", properties));
    long saving =
        rows.get(1).getAsJsonObject().get("total_cost").getAsLong()
            - rows.get(0).getAsJsonObject().get("total_cost").getAsLong();
    assertTrue(opening.contains(String.format(Locale.ROOT, "costs %,d sat", saving)), opening);
  }

  @Test
  void refusingPaymentsDoesNotWinTheAnswer() throws Exception {
    Path report = folder.resolve("report.html");
    Path settings = file("s.properties", "coinselection.max-inputs=1");
    Path trace = file("t.csv", "0.001,0.001\n0.001,0.001\n-0.0015,0.001\n");
    figures("--trace", trace, "--settings", settings, "--algorithms=auto", "--report", report);
    assertTrue(Files.readString(report).contains("Keep stock bitcoinj"));
  }
}
