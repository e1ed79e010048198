package dev.coinpicker.examples.simulator;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TracesTest {
  private static final Path SAMPLES = Path.of("src/test/resources/traces");
  private static final String CLEAN = "200000:10000 -150000:20000";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace("|", "\n"));
  }

  private static String events(Workload workload) {
    try (Stream<Event> events = workload.events().get()) {
      return events
          .map(event -> event.satoshis() + ":" + event.feeRate().satPerKvB())
          .collect(joining(" "));
    }
  }

  private static void assertRefused(String cause, Executable read) {
    String message = assertThrows(IllegalArgumentException.class, read).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @ParameterizedTest
  @CsvSource({
    "bits, 50:10000 -10:10000 -20:10000",
    "btc-vb, 50000000:10000 -10000000:10000",
    "camel, 50000:10000 -10000:10000",
    "hash-hdr, 50000:10000 -10000:10000",
    "micro, 50:10000 -10:10000 -20:10000",
    "minus, 50000000:10000 -10000000:10000"
  })
  void readsASample(String name, String expected) {
    assertEquals(expected, events(Traces.of(SAMPLES.resolve(name + ".csv"))));
  }

  @ParameterizedTest
  @CsvSource({"fee-abs, Fee (BTC)", "hashes, :2: '########' is a spreadsheet", "usd, USD"})
  void refusesASample(String name, String cause) {
    assertRefused(cause, () -> events(Traces.of(SAMPLES.resolve(name + ".csv"))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Q4 2025 history|0.002,0.0001|# quiet week|#0.5,0.0001|-0.0015,2E-4",
        "# the amounts come from our shop, and the fee rates too|0.002,0.0001|-0.0015,0.0002",
        "Betrag;Satz|0,002;0,0001|(0,0015);0,0002",
        "Rows,2|date,sat/vB,fee (sat),value_sats|2026-01-02,10,0,200000|2026-01-03,20,9,-150000",
        "amount in BTC,fee rate in BTC/kB|0.002,0.0001|-0.0015,0.0002",
        "fee rate,amount,unit|0.0001,2,mBTC|0.0002,-150000,sat|Total,50000,sat",
        "2 mBTC,10 sat/vB|-150000 sat,20000 sat/kvB"
      })
  void readsOrdinaryExports(String text) throws IOException {
    assertEquals(CLEAN, events(Traces.of(file("t.csv", text))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
      oops,0.0001|-0.1,0.0001                       @ :1:
      #REF!,0.0001|-0.1,0.0001                      @ :1:
      0.1,0.0001|#WERT!,0.0001                      @ :2:
      amount (k),fee rate|-1,0.0001                 @ cannot take
      amount,fee|-1,0.0001                          @ cannot take
      # amount (USD),fee rate|-1,0.0001             @ USD
      Betrag (JPY),Satz|-1,0.0001                   @ header
      # all of the amounts are in sat|-1,0.0001     @ disagree
      # all of the rates are in sat/vB|-1,0.5       @ disagree
      Our export, sats|-1,0.0001                    @ header
      Shop history - sats|-1,0.0001                 @ disagree
      amount,value,fee rate|-1,-2,0.0001            @ both
      id,amount,fee rate|#1,-1,0.0001               @ may or may not
      # a,"b|-1,0.0001|# c"|-1,0.0001               @ swallows
      -1 sat/vB,0.0001                              @ not in a unit
      amount,fee rate,x|-1,0.0001|-2,,Total         @ total row
      """)
  void refusesWhatCouldMeanTwoThings(String text, String cause) {
    assertRefused(cause, () -> events(Traces.of(file("t.csv", text))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "0.002|-0.0015 @ 0.0001|0.0002",
        "# Q4 amounts|# none below 5000 sat|0.002|-0.0015 @ Fee rates of May|0.0001|0.0002",
        "Our shop|amount (sat)|200000|-150000 @ # sat/vB|10|20",
        "date,mBTC|May,2|June,-1.5 @ block,feerate|1,0.0001|2,0.0002"
      })
  void pairsTwoFiles(String payments, String rates) throws IOException {
    assertEquals(CLEAN, events(Traces.of(file("p.csv", payments), file("r.csv", rates))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "amount (EUR)|-1 @ 0.0001 @ EUR",
        "Betrag sat|-1 @ 0.0001 @ disagree",
        "amount x1000|-1 @ 0.0001 @ cannot take",
        "NaN|-1 @ 0.0001 @ NaN",
        "about 0.5|-1 @ 0.0001 @ about",
        "-1|######## @ 0.0001 @ spreadsheet",
        "########|-1 @ 0.0001 @ spreadsheet",
        "-1 @ fee (BTC)|0.0001 @ cannot take",
        "-1 @ fee rate @ no fee rates"
      })
  void refusesEitherOfTwoFiles(String payments, String rates, String cause) {
    assertRefused(cause, () -> events(Traces.of(file("p.csv", payments), file("r.csv", rates))));
  }
}
