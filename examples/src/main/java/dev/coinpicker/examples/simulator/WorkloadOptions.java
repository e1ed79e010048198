package dev.coinpicker.examples.simulator;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import dev.coinpicker.examples.common.ColumnOptions;
import dev.coinpicker.model.FeeRate;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say what happens to the wallet. */
final class WorkloadOptions {
  private static final int MAX_ROUNDS = 10_000_000;
  private static final int SURVEY_ROUNDS = 10_000;
  private static final int SEEDS = 5;

  /** Its draws are long, so they differ little and take a while. */
  private static final int SURVEY_SEEDS = 3;

  private static final int MAX_SEEDS = 100;

  enum BuiltIn {
    MERCHANT,
    PAYER,
    PERSONAL,
    SURVEY
  }

  @Option(
      names = "--workload",
      split = ",",
      paramLabel = "NAME",
      description = "A built-in workload: merchant, payer, personal or survey.")
  private Set<BuiltIn> builtIn = new LinkedHashSet<>();

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description =
          "The history that Sparrow, Electrum or Bitcoin Core exports as CSV, or rows of amount in BTC (negative for a payment) and fee rate in BTC/kvB.")
  private List<Path> traces = new ArrayList<>();

  @Mixin private ColumnOptions columns = new ColumnOptions();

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
      names = "--rounds",
      paramLabel = "N",
      description = "Payments in a built-in workload. The default depends on the workload.")
  private @Nullable Integer rounds;

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description =
          "Play N seeds, from --seed on. Default: 5 for merchant, payer and personal, 3 for the survey's with fees, or else 1.")
  private @Nullable Integer seeds;

  @Option(
      names = "--fee-rate",
      paramLabel = "RATE",
      description =
          "The rate of the survey's workloads and of an export without fees, and the median of the other built-in ones. Default: '10 sat/vB'.")
  private @Nullable FeeRate feeRate;

  List<Path> files() {
    List<Path> files = new ArrayList<>(traces);
    if (paired != null) {
      files.addAll(List.of(paired.payments, paired.feeRates));
    }
    if (walletFile != null) {
      files.add(walletFile);
    }
    return files;
  }

  List<Scenario> scenarios(long seed, Consumer<String> notes) throws IOException {
    checkArgument(
        rounds == null || (rounds > 0 && rounds <= MAX_ROUNDS),
        "--rounds must be from 1 to %s",
        MAX_ROUNDS);
    checkArgument(
        seeds == null || (seeds > 0 && seeds <= MAX_SEEDS),
        "--seeds must be from 1 to %s",
        MAX_SEEDS);
    checkArgument(
        rounds == null || seeds == null || (long) rounds * seeds <= (long) SEEDS * MAX_ROUNDS,
        "--rounds times --seeds must be at most %s",
        SEEDS * MAX_ROUNDS);
    checkOnlyForBuiltIn(rounds != null, "--rounds", "is played whole", notes);
    checkArgument(
        !columns.isAnyGiven() || !traces.isEmpty() || paired != null,
        "--unit, --amount-column and --ignore-column are only for --trace and --payments");
    Traces reader = new Traces(columns, feeRate, notes);
    List<Workload> workloads = new ArrayList<>();
    for (Path trace : traces) {
      workloads.add(reader.of(trace));
    }
    if (paired != null) {
      workloads.add(reader.of(paired.payments, paired.feeRates));
    }
    checkOnlyForBuiltIn(
        feeRate != null && !reader.usedRate, "--fee-rate", "has its own rates", notes);
    if (walletFile != null) {
      workloads.add(WalletHistory.of(walletFile));
    }
    List<Scenario> scenarios = new ArrayList<>();
    for (Workload history : workloads) {
      scenarios.add(Scenario.of(seed, requireNonNullElse(seeds, 1), any -> history));
    }
    for (BuiltIn name :
        builtIn.isEmpty() && workloads.isEmpty() ? Set.of(BuiltIn.SURVEY) : builtIn) {
      scenarios.addAll(name == BuiltIn.SURVEY ? survey(seed) : List.of(typical(name, seed)));
    }
    return scenarios;
  }

  /** The fee-free runs repeat the survey's experiment, which is one draw. */
  private List<Scenario> survey(long seed) {
    int length = requireNonNullElse(rounds, SURVEY_ROUNDS);
    List<Scenario> scenarios =
        new ArrayList<>(SurveyWorkloads.feeFree(seed, requireNonNullElse(seeds, 1), length));
    scenarios.addAll(
        SurveyWorkloads.withFees(seed, requireNonNullElse(seeds, SURVEY_SEEDS), length, rate()));
    return scenarios;
  }

  private Scenario typical(BuiltIn name, long seed) {
    TypicalWallet wallet = TypicalWallet.valueOf(name.name());
    return Scenario.of(
        seed,
        requireNonNullElse(seeds, SEEDS),
        each -> wallet.workload(each, requireNonNullElse(rounds, wallet.payments), rate()));
  }

  private FeeRate rate() {
    return requireNonNullElse(feeRate, FeeRate.ofSatPerVb(10));
  }

  private void checkOnlyForBuiltIn(
      boolean given, String option, String reason, Consumer<String> notes) {
    if (given && !files().isEmpty()) {
      String message = option + " is only for built-in workloads; " + files().get(0) + " " + reason;
      checkArgument(!builtIn.isEmpty(), "%s", message);
      notes.accept(message);
    }
  }
}
