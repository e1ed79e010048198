package dev.coinpicker.examples.simulator;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.model.FeeRate;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.bitcoinj.core.Context;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command line of the simulator. */
@Command(
    name = "examples/simulate",
    sortOptions = false,
    usageHelpAutoWidth = true,
    description =
        "Plays a workload against each algorithm and compares the results. Without a workload option it plays the survey's: Normal and Poisson, fee-free and with fees.")
public final class SimulateCommand implements Callable<Integer> {
  static final String STOCK = "bitcoinj-default";
  private static final long LONG_RUN_ROWS = 100_000;

  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "Rows of amount in BTC (negative for a payment) and fee rate in BTC/kvB.")
  private List<Path> traces = new ArrayList<>();

  @ArgGroup(exclusive = false)
  private @Nullable PairedFiles paired;

  static final class PairedFiles {
    @Option(
        names = "--payments",
        paramLabel = "FILE",
        required = true,
        description = "A trace's amounts alone.")
    Path payments;

    @Option(
        names = "--feerates",
        paramLabel = "FILE",
        required = true,
        description = "Fee rates for --payments, repeated as needed.")
    Path feeRates;
  }

  @Option(
      names = "--wallet",
      paramLabel = "FILE",
      description = "A bitcoinj wallet file whose history to replay. It is only read.")
  private @Nullable Path walletFile;

  @Option(
      names = "--algorithms",
      split = ",",
      paramLabel = "NAME",
      description = "Default: all, and " + STOCK + ".")
  private List<String> algorithms = new ArrayList<>();

  @Option(
      names = "--settings",
      paramLabel = "FILE",
      description = "A properties file of coinselection.* settings.")
  private @Nullable Path settings;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds the survey's draws and the algorithms. Default: 1.")
  private long seed = 1;

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default), csv or json.")
  private Format format = Format.TABLE;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Also write an HTML page with charts.")
  private @Nullable Path report;

  @Option(
      names = "--look-ahead",
      paramLabel = "N",
      description = "Show algorithms the next N payments. Default: 0.")
  private int lookAhead;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Rounds of the survey's workloads. Default: 10000.")
  private int rounds = 10_000;

  @Option(
      names = "--fee-rate",
      paramLabel = "RATE",
      description = "For the survey's workloads with fees. Default: '10 sat/vB'.")
  private FeeRate feeRate = FeeRate.ofSatPerVb(10);

  @Option(
      names = "--real-wallet",
      description = "Send through a real bitcoinj Wallet. Slow; leaves out the fee-free workloads.")
  private boolean realWallet;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  public static void main(String[] args) {
    System.exit(Cli.of(new SimulateCommand()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException, ExecutionException {
    checkArgument(lookAhead >= 0, "--look-ahead cannot be negative");
    checkArgument(rounds > 0 && rounds <= 10_000_000, "--rounds must be from 1 to 10000000");
    checkReportPath();
    Context.propagate(new Context());
    CoinPicker base =
        (settings == null ? CoinPicker.builder() : CoinPicker.builder().load(settings))
            .seed(seed)
            .build();
    List<String> names =
        algorithms.isEmpty()
            ? Stream.concat(CoinPicker.algorithms().stream(), Stream.of(STOCK)).toList()
            : algorithms.stream()
                .map(
                    name ->
                        name.strip().equalsIgnoreCase(STOCK)
                            ? STOCK
                            : base.toBuilder().algorithm(name).build().algorithm())
                .distinct()
                .toList();

    List<List<Result>> results = run(workloads(), names, base);
    PrintWriter out = spec.commandLine().getOut();
    format.write(results, lookAhead, out);
    out.flush();
    if (report != null) {
      Files.writeString(report, Report.render(results, lookAhead));
    }
    return 0;
  }

  /** Checked first, so that a typo costs neither a long run nor an input file. */
  private void checkReportPath() throws IOException {
    if (report == null) {
      return;
    }
    checkArgument(
        !Files.isDirectory(report) && Files.isDirectory(report.resolveSibling(".")),
        "cannot write %s: it must be a file in an existing directory",
        report);
    List<@Nullable Path> inputs = new ArrayList<>(Arrays.asList(walletFile, settings));
    inputs.addAll(traces);
    inputs.addAll(paired == null ? List.of() : List.of(paired.payments, paired.feeRates));
    for (Path input : inputs) {
      checkArgument(
          input == null || !Files.exists(report) || !Files.isSameFile(input, report),
          "the report would overwrite the input %s",
          input);
    }
  }

  private List<Workload> workloads() throws IOException {
    List<Workload> workloads = new ArrayList<>(Lists.transform(traces, Traces::of));
    if (paired != null) {
      workloads.add(Traces.of(paired.payments, paired.feeRates));
    }
    if (walletFile != null) {
      workloads.add(WalletHistory.of(walletFile));
    }
    return workloads.isEmpty()
        ? SurveyWorkloads.all(seed, rounds, feeRate).stream()
            .filter(workload -> !(realWallet && workload.feeFree()))
            .toList()
        : workloads;
  }

  @SuppressWarnings(
      "SystemConsoleNull") // At worst, JDK 22 to 24 draw the bar into redirected stderr.
  private List<List<Result>> run(List<Workload> workloads, List<String> names, CoinPicker base)
      throws InterruptedException, ExecutionException {
    long[] rows = workloads.stream().mapToLong(Workload::countRows).toArray();
    long total = Arrays.stream(rows).sum() * names.size();
    ExecutorService threads =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try (ProgressBar bar =
        total >= LONG_RUN_ROWS && System.console() != null ? progressBar(total) : null) {
      Runnable onRow = bar == null ? () -> {} : bar::step;
      List<Future<Result>> runs = new ArrayList<>();
      for (int i = 0; i < rows.length; i++) {
        Workload workload = workloads.get(i);
        long length = rows[i];
        names.forEach(
            name ->
                runs.add(
                    threads.submit(
                        () ->
                            Simulation.run(
                                workload,
                                length,
                                name,
                                account(name, base, workload),
                                lookAhead,
                                onRow))));
      }
      List<Result> results = new ArrayList<>();
      for (Future<Result> run : runs) {
        results.add(run.get());
      }
      return Lists.partition(results, names.size());
    } finally {
      threads.shutdownNow();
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

  private Account account(String name, CoinPicker base, Workload workload) {
    CoinPicker picker = name.equals(STOCK) ? null : base.toBuilder().algorithm(name).build();
    if (realWallet) {
      // Equal transactions in two runs must not share one confidence table.
      Context.propagate(new Context());
      return new WalletAccount(picker);
    }
    return picker == null
        ? new StockAccount(workload.feeFree())
        : new PickerAccount(picker, workload.feeFree());
  }
}
