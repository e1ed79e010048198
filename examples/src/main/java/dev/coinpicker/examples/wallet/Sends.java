package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.examples.common.ColumnOptions;
import dev.coinpicker.examples.common.Plans;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import java.nio.file.Path;
import java.util.List;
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

  @Command(name = "send", description = "Pay one or more recipients in one transaction.")
  static final class Send extends Spending {
    @Parameters(
        arity = "1..*",
        paramLabel = Recipient.LABEL,
        hideParamSyntax = true,
        description = Recipient.HELP)
    private List<String> words;

    @Mixin CoinOptions coins = new CoinOptions();

    @Option(names = "--recipients-pay", description = "Take the fee out of the amounts.")
    private boolean recipientsPay;

    @Option(
        names = "--fee",
        paramLabel = "AMOUNT",
        description = "Pay exactly this fee, whatever the size, in place of a --fee-rate.")
    private @Nullable Coin fee;

    @Override
    void run() throws Exception {
      List<Payment> payments = Recipient.payments(words, recipientsPay);
      coins.check();
      checkArgument(fee == null || !isGiven("--fee-rate"), "give --fee or --fee-rate, not both");
      CoinPicker configured = options.applyTo(settings()).build();
      FeeRate rate = options.fee.relayable();
      try (WalletFolder folder = online()) {
        CoinPicker picker = coins.applyTo(configured, folder.wallet);
        SendRequest request = Sender.request(payments, rate);
        request.recipientsPayFees = recipientsPay;
        PreparedSend prepared = picker.prepare(folder.wallet, request);
        send(picker, folder, fee == null ? prepared : prepared.fee(fee));
      }
    }
  }

  @Command(name = "sweep", description = "Send all that may be spent to one address.")
  static final class Sweep extends Spending {
    @Parameters(
        paramLabel = "ADDRESS",
        description = "An address, or a bitcoin: URI without an amount.")
    private String word;

    @Mixin CoinOptions coins = new CoinOptions();

    @Override
    void run() throws Exception {
      Recipient recipient = Recipient.parse(word);
      recipient.checkTakesAnyAmount("a sweep sends all that there is; use 'send'");
      coins.checkForSweep();
      options.noteUnusedAlgorithm(out());
      CoinPicker configured = options.applyTo(settings()).build();
      FeeRate rate = options.fee.relayable();
      try (WalletFolder folder = online()) {
        CoinPicker picker = coins.applyTo(configured, folder.wallet);
        SendRequest request =
            Sender.request(List.of(Payment.of(recipient.address(), Coin.ZERO)), rate);
        request.emptyWallet = true;
        send(picker, folder, picker.prepare(folder.wallet, request));
      }
    }
  }

  @Command(name = "compare", description = "Show what every algorithm would do for a payment.")
  static final class Compare extends Action {
    @Parameters(
        arity = "1..*",
        paramLabel = Recipient.LABEL,
        hideParamSyntax = true,
        description = Recipient.HELP)
    private List<String> words;

    @Mixin RateOption fee = new RateOption();

    @Override
    void run() throws Exception {
      List<Payment> payments = Recipient.payments(words, false);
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
        names = "--together",
        description = "Pay in as few transactions as the size limit allows, not one for each row.")
    private boolean together;

    @Mixin ColumnOptions columns = new ColumnOptions();

    @Override
    void run() throws Exception {
      FeeRate rate = options.fee.relayable();
      Batch paid = batch == null ? Batch.namedAfter(file) : Batch.named(batch);
      QueueFile.Queue queue = QueueFile.read(file, columns);
      CoinPicker picker = options.applyTo(settings()).build();
      queue
          .skipped()
          .forEach(line -> out().println("Skipped line " + line + ": a comment, or no payment."));
      try (WalletFolder folder = online()) {
        Sender sender = new Sender(picker, folder.wallet, folder::saveThenBroadcast);
        new QueueRun(sender, folder.ledger, rate, together, out())
            .pay(queue.entries(), paid, options.dryRun);
      }
    }
  }
}
