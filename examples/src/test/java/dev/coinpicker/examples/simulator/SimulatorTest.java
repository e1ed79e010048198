package dev.coinpicker.examples.simulator;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ObjectArrays;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.examples.common.OfflineWallet;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.regex.Pattern;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Context;
import org.bitcoinj.crypto.KeyCrypterScrypt;
import org.bitcoinj.wallet.SendRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatorTest extends SimulatorFixture {
  @ParameterizedTest
  @CsvSource({"0, 1", "3, 1", "2, 4"})
  void agreesWithARealWalletToTheSatoshi(int lookAhead, int batch) throws Exception {
    Object[] args = {"--trace", randomTrace(600), "--look-ahead", lookAhead, "--batch", batch};
    JsonArray simulated = figures(args);
    JsonArray real = figures(ObjectArrays.concat(args, "--real-wallet"));
    assertEquals(CoinPicker.algorithms().size() + 1, real.size());
    for (int i = 0; i < real.size(); i++) {
      assertTrue(real.get(i).getAsJsonObject().get("payments").getAsInt() > 100);
      assertEquals(real.get(i), simulated.get(i));
    }
  }

  @Test
  void splitChangeBecomesSeveralCoins() throws Exception {
    Path trace = file("t.csv", "1,0.0001\n-0.01,0.0001\n");
    Path settings = file("s.properties", "coinselection.target-coins=3\n");
    JsonObject row =
        figures("--trace", trace, "--algorithms=hvf", "--settings", settings)
            .get(0)
            .getAsJsonObject();
    assertEquals(1_410 + 2 * 310, row.get("fees").getAsLong());
    assertEquals(2_030 + 3 * 680, row.get("total_cost").getAsLong());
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

  @ParameterizedTest
  @CsvSource({"merchant, 15, 40", "payer, 1, 1.2", "personal, 1.2, 2"})
  void builtInWalletsHaveTheirShapeAndKeepTheBound(String name, double fewest, double most) {
    Object[] args = {"--workload", name, "--rounds=150", "--algorithms=auto,lvf"};
    JsonArray rows = figures(args);
    assertEquals(rows, figures(args));
    JsonObject auto = rows.get(0).getAsJsonObject();
    JsonObject spendsAll = rows.get(1).getAsJsonObject();
    assertEquals(150, auto.get("payments").getAsInt());
    assertTrue(auto.get("surcharge").getAsDouble() <= 1, auto.toString());
    double linked = spendsAll.get("addresses_linked").getAsDouble();
    assertTrue(linked >= fewest && linked <= most, spendsAll.toString());
  }

  @Test
  void measuresTheSurchargeAsByHand() throws Exception {
    // One input would cost 1,100. Three and change cost 2,790, and change alone is worth 1,000.
    Path trace = file("t.csv", "0.0002,0.0001\n0.0002,0.0001\n0.01,0.0001\n-0.001,0.0001\n");
    JsonObject row = figures("--trace", trace, "--algorithms=lvf").get(0).getAsJsonObject();
    assertEquals(1.69, row.get("surcharge").getAsDouble());
  }

  @Test
  void aBatchPaysAtTheRateOfItsLastPaymentAndTheRestIsSentAtTheEnd() throws Exception {
    Path trace = file("t.csv", "0.01,0.0001\n-0.001,0.0009\n-0.001,0.0001\n-0.001,0.0002\n");
    JsonObject row =
        figures("--trace", trace, "--algorithms=bitcoinj-default", "--batch=2")
            .get(0)
            .getAsJsonObject();
    assertEquals(3, row.get("payments").getAsInt());
    assertEquals(2, row.get("transactions").getAsInt());
    assertEquals(172 * 10 + 141 * 20, row.get("fees").getAsLong());
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1", "-21000000"})
  void aPaymentThatCannotBeMadeDoesNotSinkItsBatch(String tooMuch) throws Exception {
    String small = "-0.001,0.0001\n";
    Path trace = file("t.csv", "0.01,0.0001\n" + small + tooMuch + ",0.0001\n" + small.repeat(2));
    for (JsonElement row : figures("--trace", trace, "--batch=4")) {
      assertEquals(3, row.getAsJsonObject().get("payments").getAsInt(), row.toString());
      assertEquals(1, row.getAsJsonObject().get("refused").getAsInt(), row.toString());
    }
  }

  @Test
  void aBuiltInWorkloadGivesTheMeanAndRangeOfItsSeeds() {
    Object[] args = {"--workload=personal", "--rounds=40", "--algorithms=random-draw"};
    LongSummaryStatistics alone = new LongSummaryStatistics();
    for (int seed = 3; seed < 8; seed++) {
      JsonArray one = figures(args[0], args[1], args[2], "--seeds=1", "--seed=" + seed);
      alone.accept(one.get(0).getAsJsonObject().get("total_cost").getAsLong());
    }
    JsonObject row = figures(ObjectArrays.concat(args, "--seed=3")).get(0).getAsJsonObject();
    assertTrue(alone.getMin() < alone.getMax());
    assertEquals(Math.round(alone.getAverage()), row.get("total_cost").getAsLong());
    assertEquals(alone.getMin(), row.get("total_cost_min").getAsLong());
    assertEquals(alone.getMax(), row.get("total_cost_max").getAsLong());
  }

  @Test
  void theTableIsSortedByCostAndPutsThoseThatRefuseLast() throws Exception {
    Path trace = file("t.csv", "0.001,0.001\n0.001,0.001\n0.01,0.001\n-0.0015,0.001\n");
    String algorithms = "--algorithms=fifo,bitcoinj-default";
    assertEquals(0, simulate("--trace", trace, algorithms));
    assertTrue(out.toString().matches("(?s).*\nbitcoinj-default .*\nfifo .*"), out.toString());

    Path settings = file("s.properties", "coinselection.max-fee=1000 sat");
    assertEquals(0, simulate("--trace", trace, algorithms, "--settings", settings));
    assertTrue(
        out.toString().matches("(?s).*\nbitcoinj-default .*\nfifo \\* +0 .*Not ranked.*"),
        out.toString());
  }

  @ParameterizedTest
  @CsvSource({
    "--fee-rate=5sat/vB, --fee-rate is only for built-in",
    "--rounds=5, --rounds is only for built-in",
    "--workload=shop, MERCHANT",
    "--seed=x, --seed",
    "--look-ahead=-1, --look-ahead",
    "--batch=0, --batch",
    "--seeds=0, --seeds",
    "--algorithms=nope, nope",
    "--settings=FOLDER, not a directory",
    "--wallet=FOLDER/t.csv, not a readable bitcoinj wallet",
    "--wallet=FOLDER/none, no such file",
    "--report=FOLDER/none/r.html, cannot write"
  })
  void badInputGetsAPlainMessage(String option, String message) throws Exception {
    Path trace = file("t.csv", "0.002,0.0001\n-0.001,0.0001\n");
    assertEquals(2, simulate("--trace", trace, option.replace("FOLDER", folder.toString())));
    assertTrue(err.toString().contains(message), err.toString());
    assertFalse(
        Pattern.compile("Exception|java\\.").matcher(err.toString()).find(), err.toString());
    assertEquals("", out.toString());
  }

  @ParameterizedTest
  @CsvSource({
    "--fee-rate=0.1sat/vB, below 1 sat/vB are played as given",
    "--real-wallet, leaves out the fee-free",
    "--algorithms=hvf, twice"
  })
  void saysWhatDiffersFromWhatWasAsked(String option, String note) {
    figures("--rounds=5", "--algorithms=highest-value-first", option);
    assertTrue(err.toString().contains(note), err.toString());
  }

  @Test
  void theSettingsSeedCountsUnlessTheOptionReplacesIt() throws Exception {
    String settings = "--settings=" + file("s.properties", "coinselection.seed=7");
    JsonArray seven = figures("--rounds=50", "--algorithms=srd", "--seed=7");
    assertEquals(seven, figures("--rounds=50", "--algorithms=srd", settings));
    assertEquals("", err.toString());
    assertNotEquals(seven, figures("--rounds=50", "--algorithms=srd", settings, "--seed=8"));
    assertTrue(err.toString().contains("--seed replaces"), err.toString());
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
