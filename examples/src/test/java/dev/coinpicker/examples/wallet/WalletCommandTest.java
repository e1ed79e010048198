package dev.coinpicker.examples.wallet;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ObjectArrays;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.examples.common.OfflineWallet;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that need no node. The regtest module tests the rest. */
class WalletCommandTest {
  @TempDir Path data;

  private String run(int status, String... args) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    String[] all =
        ObjectArrays.concat(
            new String[] {"--data=" + data, "--settings=wallet.properties"}, args, String.class);
    assertEquals(
        status, Cli.of(new WalletCommand()).setOut(out).setErr(out).execute(all), text::toString);
    return text.toString().strip();
  }

  @Test
  void keepsAddressesAndSettingsBetweenRuns() {
    String address = run(0, "address");
    assertNotEquals(address, run(0, "address"));
    assertEquals("Excluded " + address + ".", run(0, "exclude", address));
    assertEquals("Stored coinselection.max-fee=1sat.", run(0, "set", "MAX_FEE", "1sat"));
    assertTrue(run(0, "set", "max-fee", "5000sat").contains("in place of 1sat"));
    assertTrue(
        settings()
            .containsAll(
                List.of(
                    "excluded-addresses=" + address + " # wallet file",
                    "max-fee=5000 sat # wallet file",
                    "algorithm=auto # wallet.properties",
                    "min-depth=1 # default")),
        settings().toString());
    run(0, "set", "excluded-addresses", address + ";");
    run(0, "include", address);
    assertEquals("Removed coinselection.max-fee=5000sat.", run(0, "unset", "max-fee"));
    assertTrue(run(0, "unset", "max-fee").contains("nothing changed"));
    assertTrue(
        settings()
            .containsAll(
                List.of("excluded-addresses=none # default", "max-fee=10000000 sat # default")));
  }

  @Test
  void refusesSettingsWithoutTheirPrefix() throws IOException {
    Path file = Files.writeString(data.resolve("bare.properties"), "algorithm=fifo");
    StringWriter text = new StringWriter();
    assertEquals(
        2,
        Cli.of(new WalletCommand())
            .setErr(new PrintWriter(text))
            .execute("--data=" + data, "--settings=" + file, "settings"));
    assertTrue(text.toString().contains("coinselection.algorithm"), text.toString());
  }

  private List<String> settings() {
    return run(0, "settings").replace("coinselection.", "").replaceAll(" +", " ").lines().toList();
  }

  @Test
  void namesTheCauseOfBadInput() {
    String stranger = OfflineWallet.STRANGER.toString();
    assertTrue(run(2, "send", stranger, "5000").contains("needs a unit"));
    assertTrue(run(2, "send", stranger, "5000", "sat").contains("unit attached"));
    assertTrue(run(2, "send", stranger, "5000sat", "--algorithm=knapsak").contains("knapsack"));
    assertTrue(run(2, "freeze", "abc:0").contains("not an unspent coin"));
    assertTrue(run(2, "set", "max-fees", "1sat").contains("coinselection.max-fee"));
    assertTrue(run(2, "bump", "abc").contains("64 hex digits"));
    assertTrue(run(2, "sweep", stranger, "--spend=a:0").contains("--only"));
    assertTrue(run(2, "sweep", stranger, "--only").contains("--spend"));
    assertTrue(run(2, "sweep", "bitcoin:" + stranger + "?amount=1").contains("use 'send'"));
    assertTrue(run(2, "pay", "missing.csv").contains("no such file"));
    assertTrue(run(2, "pay", "missing.csv", "--unit=USD").contains("not a unit"));
    assertTrue(run(2, "send", stranger, "5sat").contains("dust"));
    assertTrue(run(2, "send", stranger, "5000sat", "--spend=").contains("needs a coin"));
    assertTrue(run(2, "send", stranger, "5000sat", "--fee-rate=0.1sat/vB").contains("below 1"));
    assertTrue(run(2, "address", "--data=" + data.resolve("other")).contains("twice"));
  }

  @Test
  void everyCommandShowsTheVersion() {
    String version = run(0, "--version");
    assertTrue(version.matches("CoinPicker \\d+\\.\\d+\\.\\d\\S*"), version);
    assertEquals(version, run(0, "send", "-V"));
  }

  @Test
  void leavesADamagedWalletFileAlone() throws IOException {
    Path file = Files.writeString(data.resolve("regtest.wallet"), "damaged");
    assertTrue(run(1, "address").contains("cannot read"));
    assertEquals("damaged", Files.readString(file));
  }

  @Test
  void everyCommentedSettingIsValid() throws IOException {
    String text =
        Files.readString(Path.of("wallet.properties")).replace("#coinselection", "coinselection");
    assertEquals(
        "auto",
        CoinPicker.from(Files.writeString(data.resolve("all.properties"), text)).algorithm());
  }
}
