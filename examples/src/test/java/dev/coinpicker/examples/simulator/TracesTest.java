package dev.coinpicker.examples.simulator;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.examples.common.ColumnOptions;
import dev.coinpicker.model.FeeRate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TracesTest {
  private static final Path SAMPLES = Path.of("src/test/resources/traces");
  private static final String CLEAN = "200000:10000 -150000:20000";

  @TempDir Path folder;

  private final List<String> notes = new ArrayList<>();

  private Traces traces(String... options) {
    ColumnOptions columns = new ColumnOptions();
    Cli.of(columns).parseArgs(options);
    return new Traces(columns, FeeRate.ofSatPerVb(5), notes::add);
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(
        folder.resolve(name),
        text.replace("|", "\n").replaceAll("\\$(\\d)", "a".repeat(63) + "$1"));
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
    "electrum, 2000000:10000 -100000:6000 -200000:12000",
    "float, 2000000:4000 -300000:12000",
    "newest-first, 2000000:4000 -100000:6000 -200000:12000",
    "sparrow, 2000000:10000 -100000:6000 -200000:12000",
    "summary, 2000000:4000 -100000:6000 -200000:12000",
    "hash-hdr, 50000:10000 -10000:10000",
    "micro, 50:10000 -10:10000 -20:10000",
    "minus, 50000000:10000 -10000000:10000"
  })
  void readsASample(String name, String expected) throws IOException {
    assertEquals(expected, events(traces().of(SAMPLES.resolve(name + ".csv"))));
  }

  @ParameterizedTest
  @CsvSource({
    "fee-abs, Fee (BTC)",
    "hashes, :2: '########' is a spreadsheet",
    "usd, USD",
    "whole-numbers, --unit"
  })
  void refusesASample(String name, String cause) {
    assertRefused(cause, () -> events(traces().of(SAMPLES.resolve(name + ".csv"))));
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
        "Datum;Betrag (sat);Gebührensatz (sat/vB)|02.03.2026;-150000;20|01.03.2026;200000;10",
        "when,sat,sat/vB|3/13/2026 1:05 PM,-150000,20|3/13/2026 11:00 AM,200000,10",
        "when,sat,sat/vB|2026-03-01T09:30Z,-150000,20|2026-03-01T10:00+01:00,200000,10",
        "time,sat,sat/vB|1772400000,-150000,20|1772300000,200000,10",
        "day,sat,sat/vB|1 Apr 2026,-150000,20|31 Mar 2026,200000,10",
        "Art;Betrag;Satz|Ein;0,002;0,0001|Aus;-0,0015;0,0002|Summe;0,0005",
        "０．００２,0.0001|0.0015-,0.0002",
        "2 mBTC,10 sat/vB|-150000 sat,20000 sat/kvB"
      })
  void readsOrdinaryExports(String text) throws IOException {
    assertEquals(CLEAN, events(traces().of(file("t.csv", text))));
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
      date,amount (BTC)|2026-03-01,-1               @ for the fee rate
      amount,fee|-1,0.0001                          @ cannot take
      # amount (USD),fee rate|-1,0.0001             @ USD
      Betrag (JPY),Satz|-1,0.0001                   @ JPY
      # all of the amounts are in sat|-1,0.0001     @ disagree
      # all of the rates are in sat/vB|-1,0.5       @ disagree
      Our export, sats|-1,0.0001                    @ header
      Shop history - sats|-1,0.0001                 @ disagree
      amount,value,fee rate|-1,-2,0.0001            @ both
      id,amount,fee rate|#1,-1,0.0001               @ may or may not
      # a,"b|-1,0.0001|# c"|-1,0.0001               @ swallows
      day,BTC,sat/vB|01/02/2026,1,5|02/01/2026,-1,5 @ --ignore-column 'day'
      day,BTC,sat/vB|2026-01-02,1,5|Max,-0.5,9      @ as a date
      -1 sat/vB,0.0001                              @ not in a unit
      amount,fee rate,x|-1,0.0001|-2,,Total         @ total row
      """)
  void refusesWhatCouldMeanTwoThings(String text, String cause) {
    assertRefused(cause, () -> events(traces().of(file("t.csv", text))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Date,Label,Value,Balance,Fee,Value (USD),Txid|Unconfirmed,,-900,1,141,,$4|2026-03-03 10:00:00,merge,-400,1,400,-0.38,$3"
            + "|2026-03-02 10:00:00,,-152820,47180,2820,-145.18,$2|2026-03-02 10:00:00,,200000,200000,,190.00,$1"
            + "||# Daily prices in USD were used.",
        "date,amount (sat),fee (sat)|2026-03-01,200000,|2026-03-02,-152820,2820",
        "Txid,Fee,Balance,Value,Date|$1,,2e5,2e5,2026-03-01|$2,2820.0,47180.0,152820.0-,2026-03-02",
        "Date (UTC),Label,Value (BTC),Balance (BTC),Fee (BTC),Txid|2026-03-01 10:00:00,,\"0,00200000\",\"0,00200000\",,$1"
            + "|2026-03-02 10:00:00,,\"-0,00152820\",\"0,00047180\",\"0,00002820\",$2",
        "oc_transaction_hash,ln_payment_hash,label,confirmations,amount_chain_bc,amount_lightning_bc,fiat_value,network_fee_bc,fiat_fee,timestamp"
            + "|$1,,,9,0.002,0.,No Data,0.,No Data,2026-03-01 10:00:00|,$5,tea,,0.,-0.00001,,0.,,2026-03-01 11:00:00"
            + "|$2,,,8,-0.0015282,0.,,0.0000282,,2026-03-02 10:00:00",
        "oc_transaction_hash,ln_payment_hash,label,confirmations,amount_chain_bc,amount_lightning_bc,fiat_value,network_fee_satoshi,fiat_fee,timestamp"
            + "|$1,,,9,0.002,0.,,0,,2026-03-01 10:00:00|$2,,,8,-0.0015282,0.,,2820,,2026-03-02 10:00:00|$3,,,0,1.,0.,,0,,"
      })
  void anExportWithFeesGetsEstimatedRates(String text) throws IOException {
    assertEquals(CLEAN, events(traces().of(file("t.csv", text))));
    assertTrue(notes.get(0).contains("estimated"), notes.toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Confirmed,Date,Type,Label,Address,Amount (mBTC),ID",
        "Bestätigt,Datum,Typ,Bezeichnung,Adresse,Betrag (mBTC),ID",
        "مؤكد,التاريخ,النوع,المذكرة,العنوان,\u202Bالقيمة\u202C (mBTC),المعرف",
        "已确认,日期,类型,标签,地址,金额 (mBTC),识别码"
      })
  void coresExportIsPlayedAtTheGivenRate(String header) throws IOException {
    String rows =
        "|false,2026-03-03T10:00:00.000,a,,b,-1.00000,$3|true,2026-03-02T10:00:00.000,a,,b,-0.50000,$2"
            + "|true,2026-03-02T10:00:00.000,a,,b,-1.00705,$2|true,2026-03-01T10:00:00.000,c,,d,2.00000,$1";
    String quoted = "\"" + (header + rows).replace(",", "\",\"").replace("|", "\"|\"") + "\"";
    assertEquals("200000:5000 -150000:5000", events(traces().of(file("t.csv", quoted))));
    assertTrue(
        notes.toString().matches(".*no fees.*5 sat/vB.*1 row.s. are left out.*"), notes.toString());
  }

  @Test
  void theOptionsSettleWhatIsUnclear() throws IOException {
    assertEquals(
        "2000000:4000 -100000:6000 -200000:12000",
        events(traces("--unit=sat").of(SAMPLES.resolve("whole-numbers.csv"))));
    Path twoAmounts = file("t.csv", "gross,net,fee rate|0.3,0.002,0.0001|-0.4,-0.0015,0.0002");
    assertEquals(CLEAN, events(traces("--amount-column=net").of(twoAmounts)));
  }

  @Test
  void equalRowsAreNoSummary() throws IOException {
    Path file = file("t.csv", "who,sat,sat/vB|Al,1000,5|Bo,1000,5|Cy,1000,5|Di,3000,5");
    assertEquals("1000:5000 1000:5000 1000:5000 3000:5000", events(traces().of(file)));
  }

  @Test
  void aTraceTooLongToHoldIsStreamed() throws IOException {
    Path file = file("t.csv", "0.002,0.0001|".repeat(Dates.MAX_SORTED + 1) + "-0.0015,0.0002");
    try (Stream<Event> events = traces().of(file).events().get()) {
      assertEquals(
          -150_000, events.skip(Dates.MAX_SORTED + 1).findFirst().orElseThrow().satoshis());
    }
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
    assertEquals(CLEAN, events(traces().of(file("p.csv", payments), file("r.csv", rates))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "amount (EUR)|-1 @ 0.0001 @ EUR",
        "Betrag der Zahlungen, alle sat|-1 @ 0.0001 @ --amount-column",
        "amount x1000|-1 @ 0.0001 @ cannot take",
        "NaN|-1 @ 0.0001 @ NaN",
        "about 0.5|-1 @ 0.0001 @ about",
        "-1|######## @ 0.0001 @ spreadsheet",
        "########|-1 @ 0.0001 @ spreadsheet",
        "-1 @ fee (BTC)|0.0001 @ cannot take",
        "-1 @ fee rate @ no fee rates"
      })
  void refusesEitherOfTwoFiles(String payments, String rates, String cause) {
    assertRefused(cause, () -> events(traces().of(file("p.csv", payments), file("r.csv", rates))));
  }
}
