package dev.coinpicker.examples.simulator;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ObjectArrays;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.examples.common.OfflineWallet;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Context;
import org.bitcoinj.crypto.KeyCrypterScrypt;
import org.bitcoinj.wallet.SendRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatorTest {
  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int simulate(Object... args) {
    out.getBuffer().setLength(0);
    return Cli.of(new SimulateCommand())
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
  }

  /** Returns the results without the fields that may differ between equal runs. */
  private JsonArray figures(Object... args) {
    assertEquals(0, simulate(ObjectArrays.concat(args, "--format=json")), err.toString());
    JsonArray rows = JsonParser.parseString(out.toString()).getAsJsonArray();
    rows.forEach(
        row -> row.getAsJsonObject().keySet().removeAll(Set.of("selection_micros", "workload")));
    return rows;
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Path randomTrace(int rows) throws IOException {
    SplittableRandom random = new SplittableRandom(5);
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < rows; i++) {
      long amount =
          Math.round(Math.pow(10, random.nextDouble(2.5, 6.5))) * (random.nextInt(4) == 0 ? -2 : 1);
      text.append(BigDecimal.valueOf(amount, 8).toPlainString())
          .append(',')
          .append(
              BigDecimal.valueOf((long) Math.pow(10, random.nextDouble(3, 5)), 8).toPlainString())
          .append('\n');
    }
    return file("random.csv", text.toString());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3})
  void agreesWithARealWalletToTheSatoshi(int lookAhead) throws Exception {
    String trace = "--trace=" + randomTrace(600);
    JsonArray simulated = figures(trace, "--look-ahead", lookAhead);
    JsonArray real = figures(trace, "--look-ahead", lookAhead, "--real-wallet");
    assertEquals(CoinPicker.algorithms().size() + 1, real.size());
    for (int i = 0; i < real.size(); i++) {
      assertTrue(real.get(i).getAsJsonObject().get("payments").getAsInt() > 100);
      assertEquals(real.get(i), simulated.get(i));
    }
  }

  @Test
  void pricesASmallTraceAsByHand() throws Exception {
    Path trace = file("t.csv", "0.001,0.0001\n0.002,0.0001\n-0.0015,0.0001\n-1,0.0001\n");
    JsonObject row = figures("--trace", trace, "--algorithms=hvf").get(0).getAsJsonObject();
    assertEquals(1_410, row.get("fees").getAsLong());
    assertEquals(1_410 + 2 * 680, row.get("total_cost").getAsLong());
    assertEquals(1, row.get("refused").getAsLong());
  }

  @Test
  void readsTracesAsPeopleSaveThem() throws Exception {
    JsonArray clean =
        figures(
            "--trace",
            file("a.csv", "0.002,0.0001\n-0.0015,0.0002\n0.003,0.0001\n-0.0025,0.0002\n"));
    Path spreadsheet =
        Files.writeString(
            folder.resolve("b.csv"),
            "Amount;Fee rate\r\n0,0020;0,0001 \r\n\r\n-0,0015;2E-4\r\n0,003;0,0001\r\n-0,0025;0,0002",
            UTF_16);
    assertEquals(clean, figures("--trace", spreadsheet));
    assertEquals(
        clean,
        figures(
            "--payments",
            file("p.csv", "\uFEFF0.002\r\n-0.0015\r\n0.003\r\n-0.0025\r\n"),
            "--feerates",
            file("f.csv", "0.0001\n0.0002\n")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"oops,0.0001", "-0.001", "-1,000,0.0001", "-0.001,10", "-0.000000001,0.0001"})
  void aBadRowGetsItsLine(String row) throws Exception {
    assertEquals(2, simulate("--trace", file("t.csv", "0.002,0.0001\n\n" + row + "\n")));
    assertTrue(err.toString().contains("t.csv:3: "), err.toString());
    assertEquals("", out.toString());
  }

  @Test
  void theSeedFixesTheSurveysDraws() {
    JsonArray first = figures("--rounds=100", "--algorithms=random-draw", "--seed=7");
    assertEquals(4, first.size());
    assertEquals(first, figures("--rounds=100", "--algorithms=random-draw", "--seed=7"));
    assertNotEquals(first, figures("--rounds=100", "--algorithms=random-draw", "--seed=8"));
  }

  @Test
  void replaysAnEncryptedWalletWithoutChangingIt() throws Exception {
    Context.propagate(new Context());
    OfflineWallet wallet = new OfflineWallet();
    wallet.receive(wallet.freshReceiveAddress(), 9, 100_000, 200_000);
    SendRequest request = SendRequest.to(OfflineWallet.STRANGER, Coin.valueOf(150_000));
    wallet.completeTx(request);
    wallet.commitTx(request.tx);
    KeyCrypterScrypt crypter = new KeyCrypterScrypt(2);
    wallet.encrypt(crypter, crypter.deriveKey("secret"));
    Path file = folder.resolve("my.wallet");
    wallet.saveToFile(file.toFile());
    byte[] before = Files.readAllBytes(file);

    assertEquals(
        List.of(100_000L, 200_000L, -150_000L),
        WalletHistory.of(file).events().get().map(Event::satoshis).toList());
    assertEquals(
        1,
        figures("--wallet", file, "--algorithms=auto")
            .get(0)
            .getAsJsonObject()
            .get("payments")
            .getAsInt());
    assertEquals(2, simulate("--wallet", file, "--report", file));
    assertArrayEquals(before, Files.readAllBytes(file));
  }

  @Test
  void aFileNameStaysText() throws Exception {
    Path report = folder.resolve("report.html");
    Path trace = file("=1+<b>.csv", "0.002,0.0001\n-0.001,0.0001\n");
    assertEquals(
        0, simulate("--trace", trace, "--report", report, "--format=csv", "--look-ahead=2"));
    assertTrue(out.toString().contains("\n'=1+<b>.csv,auto,2,"), out.toString());
    String page = Files.readString(report);
    assertTrue(page.contains("1+&lt;b&gt;.csv") && page.contains("shown the next 2 payment"));
    assertFalse(Pattern.compile("<b>|(src|href)=\"http").matcher(page).find());
  }
}
