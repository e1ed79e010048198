package dev.coinpicker.examples.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import java.io.IOException;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** The option {@code --version}. Maven writes the number into a resource. */
final class Version implements CommandLine.IVersionProvider {
  private static final int LAST_IN_HELP = 99;

  /** Gives the option to a command and to all commands below it. */
  static CommandLine addTo(CommandLine line) {
    line.getCommandSpec()
        .versionProvider(new Version())
        .addOption(
            OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .order(LAST_IN_HELP)
                .description("Show the version.")
                .build());
    line.getSubcommands().values().forEach(Version::addTo);
    return line;
  }

  @Override
  public String[] getVersion() throws IOException {
    String number = Resources.toString(Resources.getResource(Version.class, "version.txt"), UTF_8);
    return new String[] {"CoinPicker " + number.strip()};
  }
}
