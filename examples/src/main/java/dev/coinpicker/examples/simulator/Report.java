package dev.coinpicker.examples.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.mustachejava.DefaultMustacheFactory;
import com.google.common.io.Resources;
import com.google.gson.Gson;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Renders one self-contained HTML page. Mustache and Gson escape every name that a user chose. */
final class Report {
  private static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  private Report() {}

  static String render(List<Comparison> workloads, int lookAhead, @Nullable Path settings)
      throws IOException {
    Map<String, Object> page =
        Map.of(
            "answers",
                workloads.stream()
                    .filter(played -> !played.workload().feeFree())
                    .map(Answer::of)
                    .map(Report::answer)
                    .toList(),
            "settings",
                settings == null ? List.of() : List.of(String.valueOf(settings.getFileName())),
            "foresight", Reading.foresight(lookAhead),
            "columns",
                Arrays.stream(Metric.values())
                    .map(metric -> Map.of("heading", metric.heading, "meaning", metric.meaning))
                    .toList(),
            "workloads", workloads.stream().map(Report::section).toList(),
            "data",
                new Gson()
                    .toJson(
                        workloads.stream()
                            .map(Comparison::results)
                            .map(Report::chartData)
                            .toList()),
            "chartStyle", resource(CHARTS + "uPlot.min.css"),
            "chartLibrary", resource(CHARTS + "uPlot.iife.min.js"),
            "script", resource("report.js"));
    return new DefaultMustacheFactory()
        .compile(new StringReader(resource("report.html")), "report")
        .execute(new StringWriter(), page)
        .toString();
  }

  private static Map<String, Object> answer(Answer answer) {
    return Map.of(
        "workload", answer.workload(),
        "choice", answer.choice(),
        "reasons", answer.reasons(),
        "hasProperties", !answer.properties().isEmpty(),
        "properties", String.join("\n", answer.properties()));
  }

  private static Map<String, Object> section(Comparison comparison) {
    List<Result> results = comparison.results();
    return Map.of(
        "name", comparison.workload().name(),
        "reading", Reading.of(results),
        "rows", rows(results, results),
        "hasTrials", !comparison.trials().isEmpty(),
        "trials", rows(comparison.trials(), results));
  }

  private static List<?> rows(List<Result> shown, List<Result> ranked) {
    return shown.stream()
        .map(
            result ->
                Map.of(
                    "algorithm",
                    result.algorithm,
                    "auto",
                    result.algorithm.equals("auto"),
                    "cells",
                    cells(result, ranked)))
        .toList();
  }

  private static List<?> cells(Result result, List<Result> all) {
    return Arrays.stream(Metric.values())
        .map(
            metric ->
                Map.of("text", metric.text(result), "best", metric.winners(all).contains(result)))
        .toList();
  }

  private static Map<String, Object> chartData(List<Result> results) {
    return Map.of(
        "feeFree", results.get(0).workload.feeFree(),
        "rows", results.get(0).rows,
        "runs",
            results.stream()
                .map(
                    r ->
                        Map.of(
                            "algorithm",
                            r.algorithm,
                            "poolSizes",
                            r.poolSizes,
                            "costs",
                            r.costs,
                            "valueBins",
                            r.valueBins,
                            "inputCounts",
                            r.inputCounts))
                .toList());
  }

  private static String resource(String name) throws IOException {
    return Resources.toString(Resources.getResource(Report.class, name), UTF_8);
  }
}
