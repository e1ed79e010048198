package dev.coinpicker.regtest;

import static com.google.common.base.Preconditions.checkState;
import static java.util.stream.Collectors.joining;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.Plan;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.examples.common.OfflineWallet;
import dev.coinpicker.examples.common.Plans;
import dev.coinpicker.examples.common.Table;
import dev.coinpicker.model.FeeRate;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.store.BlockStoreException;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * Funds a wallet on regtest, compares the algorithms, sends one payment with each, and bumps one
 * that is stuck.
 */
@Command(
    name = "regtest/demo",
    description =
        "Sends one payment with each algorithm: on the node that BITCOIND_EXE names, on bitcoind from the PATH, or else on an embedded chain.")
public final class Demo implements Callable<Integer> {
  private static final FeeRate RATE = FeeRate.ofSatPerVb(10);
  private static final int SHOWN_INPUTS = 4;

  private final SplittableRandom random = new SplittableRandom(1);

  @Spec private CommandSpec spec;

  @Option(names = "--embedded", description = "Use the embedded chain even if there is a node.")
  private boolean embedded;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  public static void main(String[] args) {
    System.exit(Cli.of(new Demo()).execute(args));
  }

  static Wallet newWallet() {
    return Wallet.createDeterministic(BitcoinNetwork.REGTEST, ScriptType.P2WPKH);
  }

  @Override
  public Integer call() throws IOException, BlockStoreException, InsufficientMoneyException {
    Optional<String> executable = NodeProcess.executable().filter(found -> !embedded);
    try (NodeProcess process =
            executable.isPresent() ? NodeProcess.start(executable.get(), false) : null;
        Chain chain =
            process != null
                ? new NodeChain(process.node(), Demo::newWallet)
                : new EmbeddedChain(Demo::newWallet)) {
      run(chain, spec.commandLine().getOut());
    }
    return 0;
  }

  private void run(Chain chain, PrintWriter out) throws IOException, InsufficientMoneyException {
    Wallet wallet = chain.wallet();
    CoinPicker picker = CoinPicker.builder().seed(1).build();
    out.println("Running on " + chain.description() + ".");
    for (ScriptType type :
        List.of(ScriptType.P2WPKH, ScriptType.P2PKH, ScriptType.P2WPKH, ScriptType.P2WPKH)) {
      chain.fund(
          type,
          random.doubles(20, 2.8, 6.2).mapToLong(power -> (long) Math.pow(10, power)).toArray());
    }
    out.printf(
        "Funded %d P2WPKH and P2PKH coins, %s. Amounts below are satoshis.%n",
        wallet.getUnspents().size(), wallet.getBalance().toFriendlyString());

    out.printf("%nWhat each algorithm would do to pay 250,000 at %s:%n%n", RATE);
    Plans.compare(picker, wallet, request(250_000), out);

    Table table =
        new Table("algorithm", "paid", "change", "fee", "vB", "real rate", "block", "inputs");
    for (String algorithm : CoinPicker.algorithms()) {
      SendRequest request = request(1_000 * random.nextLong(20, 300));
      PreparedSend send = picker.toBuilder().algorithm(algorithm).build().prepare(wallet, request);
      Transaction tx = wallet.sendCoinsOffline(request);
      Receipt receipt = chain.submit(tx);
      chain.mine();
      Plan plan = send.plan();
      checkState(
          receipt.fee().equals(plan.fee()), "the chain saw another fee than %s planned", algorithm);
      table.add(
          plan.algorithm().equals(algorithm)
              ? algorithm
              : algorithm + " (" + plan.algorithm() + ")",
          plan.outputs().get(0),
          plan.change(),
          receipt.fee(),
          receipt.vsize(),
          receipt.rate(),
          tx.getConfidence().getAppearedAtChainHeight(),
          inputs(plan));
    }
    out.printf("%nOne payment with each, signed, sent and confirmed:%n%n");
    table.print(out);
    bump(chain, picker.toBuilder().replaceable(true).build(), out);
  }

  private static void bump(Chain chain, CoinPicker picker, PrintWriter out)
      throws IOException, InsufficientMoneyException {
    Wallet wallet = chain.wallet();
    SendRequest cheap = request(150_000);
    cheap.feePerKb = Coin.valueOf(1_000);
    Transaction stuck = wallet.sendCoinsOffline(picker.prepare(wallet, cheap).request());
    Receipt first = chain.submit(stuck);
    chain.mineEmpty();
    out.printf(
        "%nA payment of 150,000 at %s, fee %,d, is stuck: a block has passed it over.%n",
        first.rate(), first.fee().value);

    Transaction bump = wallet.sendCoinsOffline(picker.bumpFee(wallet, stuck, RATE).request());
    Receipt second = chain.submit(bump);
    chain.mine();
    checkState(wallet.getPendingTransactions().isEmpty(), "the bump did not confirm");
    out.printf(
        "Bumped to %s, fee %,d, it confirms in block %d.%n",
        second.rate(), second.fee().value, bump.getConfidence().getAppearedAtChainHeight());
    out.flush();
  }

  private static SendRequest request(long satoshis) {
    SendRequest request = SendRequest.to(OfflineWallet.STRANGER, Coin.valueOf(satoshis));
    request.feePerKb = Coin.valueOf(RATE.satPerKvB());
    return request;
  }

  private static String inputs(Plan plan) {
    int hidden = plan.inputs().size() - SHOWN_INPUTS;
    return plan.inputs().stream()
            .limit(SHOWN_INPUTS)
            .map(coin -> String.format(Locale.ROOT, "%,d", coin.value().value))
            .collect(joining(" + "))
        + (hidden > 0 ? " + " + hidden + " more" : "");
  }
}
