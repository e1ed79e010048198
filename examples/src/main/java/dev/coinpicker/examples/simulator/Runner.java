package dev.coinpicker.examples.simulator;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** Plays trials on every seed, on all cores. */
final class Runner {
  private static final long LONG_RUN_ROWS = 100_000;
  private static final int WARM_UP_ROWS = 1_000;
  private static final int WARM_UP_PASSES = 50;
  private static final Duration WARM_UP_TIME = Duration.ofMillis(200);

  private final IdentityHashMap<Workload, Long> rows = new IdentityHashMap<>();
  private final int lookAhead;
  private final boolean realWallet;

  /** Reads every workload once, so that a bad row is reported before anything is played. */
  Runner(List<Scenario> scenarios, int lookAhead, boolean realWallet, Consumer<String> notes) {
    this.lookAhead = lookAhead;
    this.realWallet = realWallet;
    for (Scenario scenario : scenarios) {
      rows.put(scenario.draws().get(0), scenario.draws().get(0).check(notes));
      scenario.draws().forEach(draw -> rows.computeIfAbsent(draw, next -> next.check(note -> {})));
    }
  }

  /** Returns the outcomes grouped and ordered as the trials are. */
  @SuppressWarnings(
      "SystemConsoleNull") // At worst, JDK 22 to 24 draw the bar into redirected stderr.
  List<List<Outcome>> play(List<List<Trial>> groups)
      throws InterruptedException, ExecutionException {
    List<Trial> trials = groups.stream().flatMap(List::stream).toList();
    long total =
        trials.stream()
            .flatMap(trial -> trial.scenario().draws().stream())
            .mapToLong(this::rowsOf)
            .sum();
    ExecutorService threads =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try (ProgressBar bar =
        total >= LONG_RUN_ROWS && System.console() != null ? progressBar(total) : null) {
      Runnable onRow = bar == null ? () -> {} : bar::step;
      Queue<Future<Result>> runs = new ArrayDeque<>();
      for (Trial trial : trials) {
        IntStream.range(0, trial.scenario().draws().size())
            .forEach(draw -> runs.add(threads.submit(() -> playDraw(trial, draw, onRow))));
      }
      List<List<Outcome>> grouped = new ArrayList<>();
      for (List<Trial> group : groups) {
        List<Outcome> outcomes = new ArrayList<>();
        for (Trial trial : group) {
          List<Result> results = new ArrayList<>();
          while (results.size() < trial.scenario().draws().size()) {
            results.add(runs.remove().get());
          }
          outcomes.add(new Outcome(trial, results));
        }
        grouped.add(outcomes);
      }
      return grouped;
    } finally {
      threads.shutdownNow();
    }
  }

  private Result playDraw(Trial trial, int draw, Runnable onRow) {
    Workload workload = trial.scenario().draws().get(draw);
    Entrant entrant = trial.entrant().seeded(trial.scenario().firstSeed() + draw);
    return new Simulation(workload, entrant.open(workload, realWallet), lookAhead, trial.batch())
        .run(rowsOf(workload), onRow);
  }

  private long rowsOf(Workload workload) {
    return requireNonNull(rows.get(workload));
  }

  /** Plays the first rows untimed, so that no entrant's time includes loading and compiling. */
  void warmUp(Trial trial) {
    Workload workload = trial.scenario().draws().get(0);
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
      new Simulation(start, trial.entrant().open(start, realWallet), lookAhead, trial.batch())
          .run(first.size(), () -> {});
    }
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
