package dev.coinpicker.examples.simulator;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** Plays every workload against every entrant, on all cores. */
record Runner(List<Entrant> asked, List<Entrant> trials, int lookAhead, boolean realWallet) {
  private static final long LONG_RUN_ROWS = 100_000;
  private static final int WARM_UP_ROWS = 1_000;
  private static final int WARM_UP_PASSES = 50;
  private static final Duration WARM_UP_TIME = Duration.ofMillis(200);

  @SuppressWarnings(
      "SystemConsoleNull") // At worst, JDK 22 to 24 draw the bar into redirected stderr.
  List<Comparison> run(List<Workload> workloads, Consumer<String> notes)
      throws InterruptedException, ExecutionException {
    List<Long> rows = workloads.stream().map(workload -> workload.check(notes)).toList();
    long total = 0;
    for (int i = 0; i < workloads.size(); i++) {
      total += rows.get(i) * entrants(workloads.get(i)).size();
    }
    ExecutorService threads =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try (ProgressBar bar =
        total >= LONG_RUN_ROWS && System.console() != null ? progressBar(total) : null) {
      entrants(workloads.get(0)).forEach(entrant -> warmUp(entrant, workloads.get(0)));
      Runnable onRow = bar == null ? () -> {} : bar::step;
      List<List<Future<Result>>> runs = new ArrayList<>();
      for (int i = 0; i < workloads.size(); i++) {
        Workload workload = workloads.get(i);
        long length = rows.get(i);
        runs.add(
            entrants(workload).stream()
                .map(entrant -> threads.submit(() -> play(workload, length, entrant, onRow)))
                .toList());
      }
      List<Comparison> comparisons = new ArrayList<>();
      for (int i = 0; i < workloads.size(); i++) {
        List<Result> results = new ArrayList<>();
        for (Future<Result> run : runs.get(i)) {
          results.add(run.get());
        }
        comparisons.add(
            new Comparison(
                workloads.get(i),
                results.subList(0, asked.size()),
                results.subList(asked.size(), results.size())));
      }
      return comparisons;
    } finally {
      threads.shutdownNow();
    }
  }

  /** Without fees there is nothing to save, and so no answer to find. */
  private List<Entrant> entrants(Workload workload) {
    return workload.feeFree() ? asked : Stream.concat(asked.stream(), trials.stream()).toList();
  }

  /** Plays the first rows untimed, so that no entrant's time includes loading and compiling. */
  private void warmUp(Entrant entrant, Workload workload) {
    List<Event> first;
    try (Stream<Event> events = workload.events().get()) {
      first = events.limit(WARM_UP_ROWS).toList();
    }
    long deadline = System.nanoTime() + WARM_UP_TIME.toNanos();
    BooleanSupplier inTime = () -> System.nanoTime() - deadline < 0;
    Workload start =
        new Workload(
            workload.name(),
            workload.feeFree(),
            () -> first.stream().takeWhile(event -> inTime.getAsBoolean()));
    for (int pass = 0; pass < WARM_UP_PASSES && inTime.getAsBoolean(); pass++) {
      play(start, first.size(), entrant, () -> {});
    }
  }

  private Result play(Workload workload, long rows, Entrant entrant, Runnable onRow) {
    return Simulation.run(
        workload, rows, entrant, entrant.open(workload, realWallet), lookAhead, onRow);
  }

  private static ProgressBar progressBar(long rows) {
    return new ProgressBarBuilder()
        .setTaskName("Simulating")
        .setInitialMax(rows)
        .setStyle(ProgressBarStyle.ASCII)
        .clearDisplayOnFinish()
        .build();
  }
}
