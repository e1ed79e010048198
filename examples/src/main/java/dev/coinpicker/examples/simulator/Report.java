package dev.coinpicker.examples.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.mustachejava.DefaultMustacheFactory;
import com.google.common.io.Resources;
import com.google.gson.Gson;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Renders one self-contained HTML page. Mustache and Gson escape every name that a user chose.
 *
 * @param batchings one for each workload that has fees
 * @param notes what the user should know about the run
 */
record Report(
    List<Comparison> comparisons,
    List<Batching> batchings,
    List<String> notes,
    @Nullable Path settings) {
  private static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  /** Total cost has the ranking to itself. */
  private static final List<Metric> OTHER_METRICS =
      Arrays.stream(Metric.values()).filter(metric -> metric != Metric.TOTAL_COST).toList();

  String render() throws IOException {
    Map<String, Object> page = new HashMap<>();
    page.put("answers", batchings.stream().map(Report::answer).toList());
    page.put("settings", settings == null ? List.of() : List.of("" + settings.getFileName()));
    page.put("notes", notes);
    page.put("headings", OTHER_METRICS.stream().map(metric -> metric.heading).toList());
    page.put(
        "columns",
        Arrays.stream(Metric.values())
            .map(metric -> Map.of("heading", metric.heading, "meaning", metric.meaning))
            .toList());
    page.put("workloads", comparisons.stream().map(this::section).toList());
    page.put("data", new Gson().toJson(comparisons.stream().map(Charts::of).toList()));
    page.put("chartStyle", resource(CHARTS + "uPlot.min.css"));
    page.put("chartLibrary", resource(CHARTS + "uPlot.iife.min.js"));
    page.put("script", resource("report.js"));
    return new DefaultMustacheFactory(Report.class.getPackageName().replace('.', '/'))
        .compile("report.html")
        .execute(new StringWriter(), page)
        .toString();
  }

  private static Map<String, Object> answer(Batching batching) {
    Answer answer = Answer.of(batching.comparison());
    List<String> reasons = new ArrayList<>(answer.reasons());
    batching.summary().ifPresent(reasons::add);
    return Map.of(
        "workload", batching.comparison().scenario().name(),
        "choice", answer.choice(),
        "reasons", reasons,
        "hasProperties", !answer.properties().isEmpty(),
        "properties", String.join("\n", answer.properties()));
  }

  private Map<String, Object> section(Comparison comparison) {
    Scenario scenario = comparison.scenario();
    Optional<Batching> batching =
        batchings.stream().filter(one -> one.comparison().equals(comparison)).findAny();
    return Map.of(
        "name", scenario.name(),
        "seeds", scenario.seeds(),
        "several", scenario.draws().size() > 1,
        "fees", !scenario.feeFree(),
        "reading", Reading.of(comparison),
        "ranked", rows(comparison.ranked(), comparison),
        "hasUnranked", !comparison.unranked().isEmpty(),
        "unranked", rows(comparison.unranked(), comparison),
        "batching",
            batching.filter(one -> one.summary().isPresent()).map(Report::batching).stream()
                .toList());
  }

  private static List<?> rows(List<Outcome> outcomes, Comparison comparison) {
    return outcomes.stream().map(outcome -> row(outcome, comparison)).toList();
  }

  private static Map<String, Object> row(Outcome outcome, Comparison comparison) {
    Map<String, Object> row = new HashMap<>();
    row.put("algorithm", outcome.name());
    row.put("auto", outcome.name().equals("auto"));
    row.put(
        "cells",
        OTHER_METRICS.stream()
            .map(
                metric ->
                    Map.of(
                        "heading", metric.heading,
                        "text", metric.text(outcome),
                        "best", metric.winners(comparison.ranked()).contains(outcome)))
            .toList());
    if (!comparison.scenario().feeFree()) {
      row.put("chosen", outcome.equals(comparison.best()));
      row.putAll(cost(outcome, comparison.stock()));
    }
    return row;
  }

  private static Map<String, Object> cost(Outcome outcome, Outcome baseline) {
    boolean isBaseline = outcome.equals(baseline);
    return Map.of(
        "cost",
        Metric.TOTAL_COST.text(outcome),
        "costRange",
        Reading.costRange(outcome),
        "saving",
        isBaseline ? "" : Reading.percent(outcome.savingOver(baseline)),
        "savingRange",
        isBaseline ? "" : Reading.savingRange(outcome, baseline));
  }

  private static Map<String, Object> batching(Batching batching) {
    Comparison comparison = batching.comparison();
    List<Outcome> best = batching.sizesOf(comparison.best());
    List<Outcome> stock = batching.sizesOf(comparison.stock());
    return Map.of(
        "algorithm", comparison.best().name(),
        "besideStock", !comparison.best().equals(comparison.stock()),
        "refusalsDiffer", batching.outcomes().stream().map(Outcome::refused).distinct().count() > 1,
        "sizes",
            IntStream.range(0, best.size())
                .mapToObj(
                    i ->
                        Map.of(
                            "size", best.get(i).trial().batch(),
                            "linked", Metric.ADDRESSES_LINKED.text(best.get(i)),
                            "own", cost(best.get(i), best.get(0)),
                            "stock", cost(stock.get(i), stock.get(0))))
                .toList());
  }

  private static String resource(String name) throws IOException {
    return Resources.toString(Resources.getResource(Report.class, name), UTF_8);
  }
}
