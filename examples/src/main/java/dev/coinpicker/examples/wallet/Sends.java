package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.examples.common.Plans;
import dev.coinpicker.examples.common.Unit;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Units;
import java.nio.file.Path;
import java.util.List;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.wallet.SendRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that spend, or show how they would. */
final class Sends {
  private Sends() {}

  private static List<Payment> payments(List<String> words) {
    checkArgument(
        words.size() % 2 == 0,
        "give an amount after each address, with its unit attached: 5000sat");
    return Lists.partition(words, 2).stream()
        .map(pair -> Cli.payment(Cli.address(pair.get(0)), Units.parseAmount(pair.get(1))))
        .toList();
  }

  @Command(name = "send", description = "Pay one or more recipients in one transaction.")
  static final class Send extends Spending {
    @Parameters(arity = "2..*", paramLabel = "ADDRESS AMOUNT", hideParamSyntax = true)
    private List<String> words;

    @Mixin CoinOptions coins = new CoinOptions();

    @Option(names = "--recipients-pay", description = "Take the fee out of the amounts.")
    private boolean recipientsPay;

    @Override
    void run() throws Exception {
      List<Payment> payments = payments(words);
      CoinPicker picker = coins.applyTo(options.applyTo(settings())).build();
      FeeRate rate = options.fee.relayable();
      try (WalletFolder folder = online()) {
        SendRequest request = Sender.request(payments, rate);
        request.recipientsPayFees = recipientsPay;
        send(picker, folder, picker.prepare(folder.wallet, request));
      }
    }
  }

  @Command(name = "sweep", description = "Send all that may be spent to one address.")
  static final class Sweep extends Spending {
    @Parameters(paramLabel = "ADDRESS")
    private Address recipient;

    @Mixin CoinOptions coins = new CoinOptions();

    @Override
    void run() throws Exception {
      coins.checkForSweep();
      options.noteUnusedAlgorithm(out());
      CoinPicker picker = coins.applyTo(options.applyTo(settings())).build();
      FeeRate rate = options.fee.relayable();
      try (WalletFolder folder = online()) {
        SendRequest request = Sender.request(List.of(Payment.of(recipient, Coin.ZERO)), rate);
        request.emptyWallet = true;
        send(picker, folder, picker.prepare(folder.wallet, request));
      }
    }
  }

  @Command(name = "compare", description = "Show what every algorithm would do for a payment.")
  static final class Compare extends Action {
    @Parameters(arity = "2..*", paramLabel = "ADDRESS AMOUNT", hideParamSyntax = true)
    private List<String> words;

    @Mixin RateOption fee = new RateOption();

    @Override
    void run() throws Exception {
      List<Payment> payments = payments(words);
      CoinPicker picker = settings().build();
      FeeRate rate = fee.relayable();
      try (WalletFolder folder = online()) {
        Plans.compare(picker, folder.wallet, Sender.request(payments, rate), out());
      }
    }
  }

  @Command(
      name = "pay",
      description =
          "Pay a CSV queue of addresses and amounts. A rerun skips the rows already paid.")
  static final class Pay extends Spending {
    @Parameters(paramLabel = "FILE")
    private Path file;

    @Option(
        names = "--batch",
        paramLabel = "NAME",
        description = "The name under which paid rows are remembered. Default: the file's name.")
    private @Nullable String batch;

    @Option(
        names = "--unit",
        paramLabel = "UNIT",
        description = "The unit of amounts in a file that names none: BTC, mBTC, uBTC or sat.")
    private @Nullable String unit;

    @Override
    void run() throws Exception {
      FeeRate rate = options.fee.relayable();
      Batch paid = batch == null ? Batch.namedAfter(file) : Batch.named(batch);
      QueueFile.Queue queue = QueueFile.read(file, unit == null ? null : Unit.ofAmounts(unit));
      CoinPicker picker = options.applyTo(settings()).build();
      queue
          .skipped()
          .forEach(line -> out().println("Skipped line " + line + ": a comment, or no payment."));
      try (WalletFolder folder = online()) {
        new QueueRun(new Sender(picker, folder.wallet, folder::saveThenBroadcast), rate, out())
            .pay(queue.entries(), paid, options.dryRun);
      }
    }
  }
}
