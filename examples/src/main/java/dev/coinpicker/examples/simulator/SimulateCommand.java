package dev.coinpicker.examples.simulator;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.internal.settings.SettingsReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.bitcoinj.core.Context;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The command line of the simulator. */
@Command(
    name = "examples/simulate",
    sortOptions = false,
    usageHelpAutoWidth = true,
    description =
        "Plays a workload against each algorithm and compares the results. With no history of your own, try --workload merchant, payer or personal. The default is the survey's: Normal and Poisson, fee-free and with fees.")
public final class SimulateCommand implements Callable<Integer> {
  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;

  @Mixin private WorkloadOptions workloadOptions = new WorkloadOptions();

  @Option(
      names = "--algorithms",
      split = ",",
      paramLabel = "NAME",
      description = "Default: all, and bitcoinj-default.")
  private List<String> algorithms = new ArrayList<>();

  @Option(
      names = "--settings",
      paramLabel = "FILE",
      description = "A properties file of coinselection.* settings.")
  private @Nullable Path settings;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description =
          "The first seed of the built-in workloads and the algorithms. Default: that of --settings, or 1.")
  private @Nullable Long seed;

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default), csv or json.")
  private Format format = Format.TABLE;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Also write an HTML page with the answer and charts.")
  private @Nullable Path report;

  @Option(
      names = "--look-ahead",
      paramLabel = "N",
      description = "Show algorithms the next N payments. Default: 0.")
  private int lookAhead;

  @Option(
      names = "--batch",
      paramLabel = "N",
      description = "Join N payments in each transaction. Default: 1.")
  private int batch = 1;

  @Option(
      names = "--real-wallet",
      description = "Send through a real bitcoinj Wallet. Slow; leaves out the fee-free workloads.")
  private boolean realWallet;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private final List<String> notes = new ArrayList<>();

  public static void main(String[] args) {
    System.exit(Cli.of(new SimulateCommand()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException, ExecutionException {
    checkArgument(lookAhead >= 0, "--look-ahead cannot be negative");
    checkArgument(batch > 0, "--batch must be at least 1");
    checkFiles();
    Context.propagate(new Context());
    Settings given = settings == null ? Settings.NONE : SettingsReader.readForTool(settings);
    long usedSeed = seed != null ? seed : given.get(Setting.SEED).orElse(1L);
    CoinPicker base =
        (settings == null ? CoinPicker.builder() : CoinPicker.builder().load(settings))
            .seed(usedSeed)
            .build();
    List<Entrant> asked = entrants(base);
    checkSettingsApply(given, asked);
    List<Entrant> extra = report == null ? List.of() : Answer.extraEntrants(asked, base);

    List<Scenario> scenarios = scenarios(usedSeed);
    Runner runner = new Runner(scenarios, lookAhead, realWallet, this::note);
    List<List<Trial>> trials = scenarios.stream().map(each -> trials(each, asked, extra)).toList();
    trials.get(0).forEach(runner::warmUp);
    List<List<Outcome>> outcomes = runner.play(trials);
    PrintWriter out = spec.commandLine().getOut();
    format.write(Lists.transform(outcomes, all -> all.subList(0, asked.size())), lookAhead, out);
    out.flush();
    if (report != null) {
      Files.writeString(report, report(outcomes, runner).render());
      note("wrote " + report);
    }
    return 0;
  }

  /** Without fees there is nothing to save, and so no answer to find. */
  private List<Trial> trials(Scenario scenario, List<Entrant> asked, List<Entrant> extra) {
    return Stream.concat(asked.stream(), scenario.feeFree() ? Stream.of() : extra.stream())
        .map(entrant -> new Trial(scenario, entrant, batch))
        .toList();
  }

  /** Batching is played last, since it is tried only with the winner. */
  private Report report(List<List<Outcome>> outcomes, Runner runner)
      throws InterruptedException, ExecutionException {
    List<Comparison> all = outcomes.stream().map(Comparison::new).toList();
    List<Comparison> withFees = all.stream().filter(each -> !each.scenario().feeFree()).toList();
    List<List<Outcome>> batched = runner.play(Lists.transform(withFees, Batching::trials));
    notes.add(Reading.conditions(lookAhead, batch));
    return new Report(
        all,
        Streams.zip(withFees.stream(), batched.stream(), Batching::of).toList(),
        notes,
        settings);
  }

  /** Goes to standard error, so that CSV and JSON stay clean, and into the report. */
  private void note(String message) {
    notes.add(message);
    spec.commandLine().getErr().println("note: " + message);
    spec.commandLine().getErr().flush();
  }

  /** Checked first, so that a typo costs neither a long run nor an input file. */
  private void checkFiles() throws IOException {
    List<Path> inputs = new ArrayList<>(workloadOptions.files());
    if (settings != null) {
      inputs.add(settings);
    }
    for (Path input : inputs) {
      checkArgument(Files.exists(input), "%s: no such file", input);
      // A pipe would be empty from the second reading on.
      checkArgument(
          Files.isRegularFile(input) && Files.isReadable(input),
          "%s must be a readable file, not a directory or a pipe",
          input);
      checkArgument(
          report == null || !Files.exists(report) || !Files.isSameFile(input, report),
          "the report would overwrite the input %s",
          input);
    }
    if (report != null) {
      Path folder = report.resolveSibling(".");
      checkArgument(
          !Files.isDirectory(report)
              && Files.isDirectory(folder)
              && Files.isWritable(Files.exists(report) ? report : folder),
          "cannot write %s: it must be a writable file in an existing directory",
          report);
    }
  }

  private List<Entrant> entrants(CoinPicker base) {
    List<String> names = new ArrayList<>(algorithms);
    if (names.isEmpty()) {
      names.addAll(CoinPicker.algorithms());
      names.add(Entrant.STOCK.name());
    }
    Map<String, Entrant> byName = new LinkedHashMap<>();
    for (String name : names) {
      Entrant entrant = Entrant.named(name, base);
      if (byName.putIfAbsent(entrant.name(), entrant) != null) {
        note("--algorithms names " + entrant.name() + " twice; it is played once");
      }
    }
    return List.copyOf(byName.values());
  }

  private void checkSettingsApply(Settings given, List<Entrant> asked) {
    checkArgument(
        given.get(Setting.MUST_SPEND).isEmpty(),
        "%s: %s names coins that a simulated wallet does not have",
        settings,
        Setting.MUST_SPEND.key);
    for (Setting<?> setting : List.of(Setting.FROZEN, Setting.EXCLUDED_ADDRESSES)) {
      if (given.has(setting) && !given.get(setting).equals(setting.defaultValue)) {
        note(setting.key + " has no effect: simulated coins and addresses are made up");
      }
    }
    if (given.has(Setting.ALGORITHM)) {
      note(Setting.ALGORITHM.key + " has no effect: --algorithms says what is played");
    }
    if (seed != null && given.get(Setting.SEED).isPresent()) {
      note("--seed replaces " + Setting.SEED.key);
    }
    if (asked.stream().allMatch(Entrant::isStock) && (settings != null || lookAhead > 0)) {
      note(Entrant.STOCK.name() + " takes no --settings and no --look-ahead");
    }
  }

  private List<Scenario> scenarios(long usedSeed) throws IOException {
    List<Scenario> scenarios = workloadOptions.scenarios(usedSeed, this::note);
    if (realWallet && scenarios.stream().anyMatch(Scenario::feeFree)) {
      note(
          "--real-wallet leaves out the fee-free workloads, whose amounts a wallet takes for dust");
      return scenarios.stream().filter(scenario -> !scenario.feeFree()).toList();
    }
    return scenarios;
  }
}
