package dev.coinpicker.examples.common;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.coinpicker.examples.common.BadInputException.quote;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import dev.coinpicker.UnsupportedRequestException;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Units;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.AddressParser;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.exceptions.AddressFormatException;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;

/** Runs commands with one-line errors. Exit codes: 0 done, 1 failed, 2 bad input. */
public final class Cli {
  private static final int MAX_ADDRESS = 200;
  private static final int MAX_MESSAGE = 600;

  private Cli() {}

  public static CommandLine of(Object command) {
    return Version.addTo(new CommandLine(command))
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(FeeRate.class, converter(Units::parseFeeRate))
        .registerConverter(Coin.class, converter(Units::parseAmount))
        .registerConverter(Address.class, converter(Cli::address))
        .registerConverter(Unit.class, converter(Unit::ofAmounts))
        .registerConverter(Path.class, converter(Cli::path))
        .setExecutionStrategy(Cli::execute)
        .setParameterExceptionHandler(
            (e, args) -> {
              CommandLine line = e.getCommandLine();
              line.getErr()
                  .println(
                      "error: "
                          + oneLine(e.getMessage())
                          + "\nTry '"
                          + line.getCommandSpec().qualifiedName()
                          + " --help'.");
              return CommandLine.ExitCode.USAGE;
            })
        .setExecutionExceptionHandler(Cli::report);
  }

  public static <T> CommandLine.ITypeConverter<T> converter(Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (IllegalArgumentException e) {
        throw new CommandLine.TypeConversionException(e.getMessage());
      }
    };
  }

  public static Address address(String text) {
    try {
      // Base58 takes quadratic time.
      checkArgument(text.length() <= MAX_ADDRESS, "%s is too long for an address", quote(text));
      return AddressParser.getDefault(BitcoinNetwork.REGTEST).parseAddress(text);
    } catch (AddressFormatException e) {
      throw new BadInputException(quote(text) + " is not a regtest address" + otherNetwork(text));
    }
  }

  private static String otherNetwork(String address) {
    try {
      return "; it is for "
          + (AddressParser.getDefault().parseAddress(address).network() == BitcoinNetwork.MAINNET
              ? "mainnet"
              : "testnet or signet");
    } catch (AddressFormatException e) {
      return "";
    }
  }

  /** Returns a payment that nodes relay. */
  public static Payment payment(Address address, Coin amount) {
    Payment payment = Payment.of(address, amount);
    checkArgument(
        !amount.isLessThan(payment.dustLimit()),
        "%s sat is dust; this address takes at least %s sat",
        amount,
        payment.dustLimit());
    return payment;
  }

  private static Path path(String text) {
    checkArgument(!text.isEmpty(), "the path is empty");
    return Path.of(text);
  }

  /** picocli would let an option after a command's name override the same one before it. */
  private static int execute(CommandLine.ParseResult parsed) {
    Set<String> before = new HashSet<>();
    for (CommandLine.ParseResult part = parsed; part != null; part = part.subcommand()) {
      for (CommandLine.Model.OptionSpec option : part.matchedOptionsSet()) {
        if (!before.add(option.longestName()) && !option.usageHelp() && !option.versionHelp()) {
          throw new CommandLine.ParameterException(
              part.commandSpec().commandLine(), option.longestName() + " is given twice");
        }
      }
    }
    return new CommandLine.RunLast().execute(parsed);
  }

  private static int report(Exception thrown, CommandLine line, CommandLine.ParseResult parsed) {
    Throwable e = thrown;
    while ((e instanceof ExecutionException || e instanceof UncheckedIOException)
        && e.getCause() != null) {
      e = e.getCause();
    }
    LoggerFactory.getLogger(Cli.class).info("The command failed", e);
    line.getOut().flush();
    line.getErr().println("error: " + oneLine(describe(e)));
    boolean badInput =
        e instanceof IllegalArgumentException
            || e instanceof FileSystemException
            || e instanceof UnsupportedRequestException
            || e instanceof Wallet.DustySendRequested;
    return badInput ? CommandLine.ExitCode.USAGE : CommandLine.ExitCode.SOFTWARE;
  }

  private static String describe(Throwable e) {
    String message = e.getMessage();
    Throwable cause = e.getCause();
    // A wrapper without words of its own takes the class name of its cause.
    if (cause != null && (message == null || message.equals(cause.toString()))) {
      return describe(cause);
    }
    if (e instanceof NoSuchFileException) {
      return message + ": no such file";
    } else if (e instanceof AccessDeniedException) {
      return message + ": permission denied";
    } else if (e instanceof FileAlreadyExistsException) {
      return message + ": a file is in the way";
    } else if (e instanceof ConnectException) {
      return "the node does not answer; '" + Launcher.command("regtest/stop") + "' clears it away";
    }
    return message == null ? "the command failed; COINPICKER_LOG=info shows why" : message;
  }

  private static String oneLine(@Nullable String message) {
    return CharMatcher.javaIsoControl()
        .collapseFrom(Ascii.truncate(String.valueOf(message), MAX_MESSAGE, "..."), ' ');
  }
}
