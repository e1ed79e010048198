package dev.coinpicker.examples.common;

import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Units;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.AddressParser;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.exceptions.AddressFormatException;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;

/** Runs commands with one-line errors. Exit codes: 0 done, 1 failed, 2 bad input. */
public final class Cli {
  private Cli() {}

  /** Returns a path in the checkout, wherever the launcher was called from. */
  public static Path home(String relative) {
    return Path.of(System.getProperty("coinpicker.home", "")).resolve(relative);
  }

  public static CommandLine of(Object command) {
    return new CommandLine(command)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(FeeRate.class, converter(Units::parseFeeRate))
        .registerConverter(Coin.class, converter(Units::parseAmount))
        .registerConverter(Address.class, converter(Cli::address))
        .setParameterExceptionHandler(
            (e, args) -> {
              CommandLine line = e.getCommandLine();
              line.getErr()
                  .println(
                      "error: "
                          + e.getMessage()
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
      return AddressParser.getDefault(BitcoinNetwork.REGTEST).parseAddress(text);
    } catch (AddressFormatException e) {
      throw new BadInputException("'" + text + "' is not a regtest address");
    }
  }

  private static int report(Exception thrown, CommandLine line, CommandLine.ParseResult parsed) {
    Throwable e = thrown;
    while ((e instanceof ExecutionException || e instanceof UncheckedIOException)
        && e.getCause() != null) {
      e = e.getCause();
    }
    LoggerFactory.getLogger(Cli.class).info("The command failed", e);
    String message = e.getMessage() == null ? e.toString() : e.getMessage();
    if (e instanceof NoSuchFileException || e instanceof AccessDeniedException) {
      message += e instanceof NoSuchFileException ? ": no such file" : ": permission denied";
    }
    line.getErr().println("error: " + message);
    return e instanceof IllegalArgumentException || e instanceof NoSuchFileException
        ? CommandLine.ExitCode.USAGE
        : CommandLine.ExitCode.SOFTWARE;
  }
}
