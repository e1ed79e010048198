package dev.coinpicker.examples.wallet;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.examples.common.ColumnOptions;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QueueFileTest {
  private static final Path SAMPLES = Path.of("src/test/resources/queues");
  private static final String A = "bcrt1qw508d6qejxtdg4y5r3zarvary0c5xw7kygt080";
  private static final String B = "mfWxJ45yp2SFn7UciZyNpvDKrzbhyfKrY8";

  @TempDir Path folder;

  private Path file(String text, Charset charset) throws IOException {
    return Files.writeString(
        folder.resolve("queue.csv"),
        text.replace("$A", A).replace("$B", B).replace("|", "\n"),
        charset);
  }

  private QueueFile.Queue read(String text, String... options) throws IOException {
    return read(file(text, UTF_8), options);
  }

  private static QueueFile.Queue sample(String name, String... options) throws IOException {
    return read(SAMPLES.resolve(name + ".csv"), options);
  }

  private static QueueFile.Queue read(Path file, String... options) throws IOException {
    ColumnOptions columns = new ColumnOptions();
    Cli.of(columns).parseArgs(options);
    return QueueFile.read(file, columns);
  }

  private static String amounts(QueueFile.Queue queue) {
    return queue.entries().stream().map(entry -> entry.amount().toString()).collect(joining(" "));
  }

  private static void assertRefused(String cause, Executable read) {
    String message = assertThrows(IllegalArgumentException.class, read).getMessage();
    assertTrue(message.matches(".*" + cause + ".*") && message.length() < 400, message);
  }

  @ParameterizedTest
  @CsvSource({
    "bip21, 100000",
    "email, 30000",
    "exp-plus, 2500000",
    "fee-amount2, 80000",
    "fees-do-not-fit, 40000000 20000000 20969019",
    "grouped, 75000 1200000",
    "grouped-en, 30000 1045000",
    "id-first, 30000 45000",
    "nl-sat, 30000 45000",
    "pt-btc, 30000 45000",
    "semicolons-in-note, 30000",
    "three-digit-id, 900 950",
    "zh-btc, 30000 45000",
    "hash-header, 30000 45000",
    "hash-invoice, 30000 45000",
    "hash-quoted, 30000 45000",
    "header-digit, 30000",
    "ksat, 750000",
    "m_btc, 80000",
    "micro-sign2, 2500",
    "milli, 80000",
    "numeric-note, 30000",
    "numeric-usd, 100000",
    "title-2cell, 30000",
    "title-q4, 30000",
    "total, 30000 45000",
    "usd-btc-col, 1000"
  })
  void readsASample(String name, String expected) throws IOException {
    assertEquals(expected, amounts(sample(name)));
  }

  @ParameterizedTest
  @CsvSource({
    "ditto, swallows",
    "electrum, header.*--unit",
    "gross-net, --amount-column",
    "paid-flag, --ignore-column 'paid'",
    "paid-on, --ignore-column 'paid on'",
    "status, --ignore-column 'status'",
    "open-quote, swallows",
    "sparrow, header.*--unit",
    "split-thousands, ambiguous",
    "unit-col-conflict, mBTC.*currency.*amount .BTC",
    "usd, USD"
  })
  void refusesASample(String name, String cause) {
    assertRefused(cause, () -> sample(name));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$A,0.0015 BTC|$B,5000 sat",
        "\uFEFF$A , 0.0015 btc \r|\r|$B,5000SAT,rent\r|",
        "sep=;|Address;Amount|$A;0,0015 BTC|$B;5 000 sat",
        "Name,Amount (sat),Address|\"Shop, Ltd\",150000.00,$A|,5000,$B",
        "Payments|address\tamount_btc|$A\t0.0015|$B\t5E-05",
        "$A,0.0015 BTC,rent; May|$B,5000 sat,90210",
        "Payment,address,sat,order|card 7,$A,150000,bc1234567890abcdef|,$B,5000",
        "5,1.5 mBTC,$A|6,5000 sat,$B",
        "Lohn März|Nr;Name;Empfänger;Betrag in sat|1;Al;$A;150000|2;Bo;$B;5000|;Summe;;155000",
        "Bénéficiaire;Adresse;Montant en BTC|Jean Roy;$A;0,0015|Léa Petit;$B;0,00005",
        "Địa chỉ,Số tiền (sat),Hóa đơn|$A,150000,1042|$B,5000,1043",
        "Адрес\tСумма, BTC\tПримечание|$A\t0,0015\tсчёт 17|$B\t0,00005\tсчёт 18",
        "アドレス,金額BTC|$A,0.0015|$B,0.00005|合計,0.00155",
        "Osoite;Summa (EUR);Summa (sat)|$A;95,10;150000|$B;3,17;5000",
        "Adres;Kwota;Waluta|$A;1,5;mBTC|$B;5000;sat",
        "Destino;Valor a pagar|$A;0,0015 BTC|$B;5000 sat",
        "date,address,sat|2026-03-01,$A,150000|2026-03-02,$B,5000",
        "Pagos en marzo|Nombre,Dirección,Importe (sat)|Ana,$A,150000|Luis,$B,5000",
        "Payments in May|vendor,address,sat,due date|Acme,$A,150000,2026-05-01|Bolt,$B,5000,2026-05-02",
        "address;mBTC|$A;1,500|$B;0,05",
        "# address,amountSats|$A,150000|$B,5000",
        "# each line has an address, then its amount with a unit|$A,1.5 mBTC|$B,50 bits",
        "Recipient,Wallet,Amount to pay,Unit|Al,$A,1.5,mBTC|Bo,$B,5000,sats",
        "From address,To address,Bitcoin amount (sat)|$B,$A,150000|$A,$B,5000",
        "address,sats,note|$A,150000,\"two|lines\"|$B,5000,refund of $A",
        "address,sat|$A,150000|Subtotal,150000|address,sat|$B,5000|Subtotal,5000|Total,155000",
        "Paid in Bitcoin|Rate in USD,95000|address,sat|$A,150000|$B,5000|Made on 3 May 2026",
        "name,uri|Al,bitcoin:$A?amount=0.0015&label=a%20b|Bo,BITCOIN:$B?amount=0.00005",
        "bitcoin:$A?amount=0.0015,rent|bitcoin:$B,5000 sat"
      })
  void readsFilesAsPeopleSaveThem(String text) throws IOException {
    for (Charset charset :
        List.of(
            UTF_8,
            Character.isLetter(text.charAt(0)) && text.charAt(0) > 127 ? UTF_16 : UTF_16LE)) {
      QueueFile.Queue queue = read(file(text, charset));
      assertEquals("150000 5000", amounts(queue));
      assertEquals(
          List.of(A, B), queue.entries().stream().map(row -> row.address().toString()).toList());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
      address,amount (1000 sat)|$A,7000                  @ cannot take
      address,amount (msat)|$A,7000                      @ cannot take
      address,amount in thousands (sat)|$A,7000          @ cannot take
      address,amount (cBTC)|$A,7                         @ cannot take
      address,fee amount (sat)|$A,7000                   @ cannot take
      address,net (sat),gross (sat)|$A,7000,8000         @ net.*gross
      address,payout,deposit (sat)|$A,7000,800           @ payout.*deposit
      address,sat,net of fees (sat)|$A,8000,7000         @ both
      address,amount (sat),tip (sat)|$A,7000,800         @ amount.*tip
      address,amount (sat)|$A,0.001 BTC                  @ disagree
      address,amount (BTC),note|$A,0.5,mBTC              @ disagree
      address,amount (BTC)|,mBTC|$A,0.5                  @ an address and an amount
      All amounts in mBTC|address,amount (BTC)|$A,0.5    @ disagree
      address,sat|$A,7000|# values in thousands|$A,7000  @ scale.*--amount-column
      address,amount,currency|$A,25,USD                  @ USD
      address,sat|$A,$25                                 @ not in a unit
      address,sat|$A,1.000                               @ ambiguous
      address,sat|$A,7000|Total,7001                     @ total row says 7001
      address,sat|$A,7000|,7000                          @ an address and an amount
      address,new address,sat|$A,$B,7000                 @ --ignore-column 'new address'
      address,note,sat|,$B,7000                          @ an address and an amount
      refund address,sat|$A,7000                         @ no column holds
      Alice,7000 sat|$A,7000 sat                         @ not a regtest address
      Adresse;Betrag (sat);Gebühr (sat)|$A;7000;800      @ both.*--amount-column
      Adresse;Betrag;Gebühr (sat)|$A;7000;800            @ both.*--amount-column
      Adresse;Betrag (EUR);Gebühr (sat)|$A;70;800        @ both.*--amount-column
      address;BTC|$A;1,250|$B;0.5                        @ ambiguous
      address;amount|$A;1.250 BTC|$B;1.200.000 sat       @ ambiguous
      address,sat,ticket|$A,900,104|$B,950,980           @ ambiguous
      address,sat,ticket|$A,30,000|$B,5000,17            @ ambiguous
      address,sat|$A,7000|Bob,7000                       @ not a regtest address
      Paid from $A|address,sat|$A,7000                   @ :1:
      $A,7000 sat,$B,8000 sat                            @ both
      $A,7000 sat,and $B 8000 sat                        @ second address
      $A,7000 sat,8000 sat                               @ both
      note,address,sat|"rent,$A,7000|food",$B,8000       @ swallows
      note,address,sat|#rent,$A,7000                     @ may or may not
      id,address,sat|#2,$A,7000                          @ may or may not
      invoice,address,sat|#2,$A,7000|3,$A,7000           @ may or may not
      invoice,address,sat|#2,,7000|#3,$A,7000            @ an address and an amount
      bitcoin:$A?amount=0.001,5000 sat                   @ URI asks
      bitcoin:$A?amount=0.001&req-x=1                    @ URI
      bitcoin:$A?amount=1e-999999999                     @ URI
      """)
  void refusesWhatCouldMeanTwoThings(String text, String cause) {
    assertRefused(cause, () -> read(text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "address,sat|#$B,9000|$A,7000",
        "address,sat|\"# $B\",9000|$A,7000",
        "address,sat|# paid: $B,9000|$A,7000",
        "note,address,sat|# rent,$B,9000|food,$A,7000",
        "invoice,address,sat|//#1,$B,9000|#2,$A,7000"
      })
  void aCommentedPaymentIsReportedAndNotPaid(String text) throws IOException {
    assertEquals("7000", amounts(read(text)));
    assertEquals(List.of(2L), read(text).skipped());
  }

  @Test
  void theUnitOptionServesOnlyWhereNothingContradictsIt() throws IOException {
    assertEquals("100000 200000", amounts(sample("electrum", "--unit=BTC")));
    assertEquals("30000 45000", amounts(sample("sparrow", "--unit=sat")));
    assertRefused("mBTC.*--unit", () -> read("address,mBTC|$A,1", "--unit=BTC"));
    assertRefused("USD", () -> read("# address,amount (USD)|$A,1", "--unit=BTC"));
    assertRefused("USD", () -> read("$A,1,USD", "--unit=BTC"));
    assertRefused("URI asks", () -> read("bitcoin:$A?amount=0.001,5000", "--unit=sat"));
    assertRefused("Franken", () -> read("$A,1,Franken", "--unit=BTC"));
    assertEquals("7000", amounts(read("# May|Amounts in sat|$A,7000", "--unit=sat")));
    assertRefused("both", () -> read("$A,1001,order,30000", "--unit=sat"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"devise", "it-euro", "title-usd", "tr-lira", "usd"})
  void noOptionTurnsAnotherCurrencyIntoSatoshis(String name) {
    String amounts = "--amount-column=" + (name.equals("devise") ? 3 : 2);
    assertRefused("", () -> sample(name));
    assertRefused("(CHF|EUR|dollars|₺|USD)", () -> sample(name, "--unit=sat"));
    assertRefused("(CHF|EUR|dollars|₺|USD)", () -> sample(name, "--unit=sat", amounts));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Adresse;Franken",
        "Adres;Kwota w złotych",
        "Адрес;Рубли",
        "Adres;zł",
        "address;pence",
        "地址;美元",
        "Alle Beträge in Franken|Adresse;Betrag (sat)",
        "Адрес;Сумма, руб.",
        "地址;金额人民币",
        "地址;金额（万）",
        "地址;金额千sat",
        "Adresse;Betrag (Rappen)",
        "Adresse;Betrag in Tausend (sat)",
        "Adresse;Tausend sat",
        "Adresse;Betrag (Tsd. sat)",
        "Adresse;Betrag x1000",
        "Adresse;Betrag Tsd (sat)",
        "Adresse;Betrag (msat)",
        "Adresse;Betrag centiBTC",
        "Kwoty w groszach|Adres;Kwota",
        "Kwoty w groszach",
        "# Beträge in Franken",
        "Tutti gli importi in migliaia|Indirizzo;Importo (sat)",
        "Alle Angaben in Tsd.|Adresse;Betrag (sat)",
        "Суммы в тыс.|Адрес;Сумма (sat)",
        "Bedragen x 1.000|Adres;Bedrag (sat)",
        "Figures in '000s|address;sat",
        "Importes en miles|Dirección;Importe (sat)",
        "单位：万|地址;金额（sat）"
      })
  void whatMayQualifyTheAmountsIsRefusedInAnyLanguage(String top) {
    assertRefused("(disagree|--amount-column)", () -> read(top + "|$A;1200|$B;950", "--unit=sat"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
      Stato      @ pagato     @ da pagare
      状态        @ 已付        @ 未付
      Betaald    @ ja         @
      Erledigt   @ 1          @ 0
      Bezahlt am @ 02.03.2026 @ 03.03.2026
      Maksettu   @ 2 Mar 2026 @
      Bezahlt am @ 46083      @
      Bezahlt    @ 2.3.       @ 3.3.
      Überweisung @ a1b2c3d4…  @
      transfer date @ 2026-03-02 @ 2026-03-03
      date       @ 2026-03-02 @
      note       @ paid       @ rent
      Beleg      @ a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1a1 @
      """)
  void aColumnThatMaySayPaidStopsTheQueue(String heading, String first, String second)
      throws IOException {
    String text =
        "address;sat;%s|$A;7000;%s|$B;8000;%s"
            .formatted(heading, first, second == null ? "" : second);
    assertRefused("paid already.*--ignore-column '" + heading + "'", () -> read(text));
    assertEquals("7000 8000", amounts(read(text, "--ignore-column", heading)));
  }

  @Test
  void theOptionsSettleWhatIsUnclear() throws IOException {
    assertEquals("30000", amounts(sample("gross-net", "--amount-column=NET amount (sat)")));
    assertEquals("31000", amounts(sample("gross-net", "--ignore-column=3")));
    assertEquals("30000", amounts(read("$A,1001,order,30000", "--unit=sat", "--amount-column=4")));
    assertEquals("7000", amounts(read("Indirizzo;Importo|$A;7000", "--unit=sat")));
    assertEquals("7000", amounts(read("May|$A;7000", "--unit=sat", "--amount-column=2")));
    assertEquals("7000", amounts(read("Para;Valor a pagar (sat)|$A;7000", "--amount-column=2")));
    assertEquals(
        B,
        read("Von;An;sat|$A;$B;7000", "--ignore-column=Von").entries().get(0).address().toString());
    assertRefused("no single column 'tip'", () -> sample("gross-net", "--ignore-column=tip"));
  }

  @Test
  void aMicroSignSurvivesALegacyCodePage() throws IOException {
    Path file = file("address,\u00B5BTC|$A,25", Charset.forName("windows-1252"));
    assertEquals("2500", amounts(read(file)));
  }

  @Test
  void hasLimits() throws IOException {
    String full = "$A,7000 sat|".repeat(QueueFile.MAX_ROWS);
    assertEquals(QueueFile.MAX_ROWS, read(full).entries().size());
    assertRefused("at most", () -> read(full + "$A,7000 sat"));
    assertRefused("larger than", () -> read("|".repeat((QueueFile.MAX_MIB << 20) + 1)));
    assertRefused("line is longer", () -> read("$A,7000 sat," + "x".repeat(70_000)));
    assertRefused("not closed", () -> read("$A,7000 sat,\"" + "x|".repeat(100_000)));
    assertRefused("longer than 100", () -> read("$A," + "1".repeat(60_000), "--unit=sat"));
  }

  @Test
  void everyLineWithAnAddressIsPaidOrReportedOrRefused() throws IOException {
    SplittableRandom random = new SplittableRandom(14);
    List<String> slips = List.of("\"", "\"", "#", "# ", ",", ";", "|", " ", "//", "x", "Total");
    int accepted = 0;
    for (int i = 0; i < 1000; i++) {
      List<String> parts =
          List.of(
              "id",
              ",address,",
              "sat,note|",
              "a",
              ",$A",
              ",7000,",
              "b|",
              "c,",
              "$B,",
              "7000,",
              "d");
      String text =
          parts.stream()
              .map(
                  part ->
                      random.nextInt(6) == 0
                          ? slips.get(random.nextInt(slips.size())) + part
                          : part)
              .collect(joining());
      try {
        QueueFile.Queue queue = read(text);
        List<String> lines = Files.readAllLines(folder.resolve("queue.csv"));
        for (long line = 1; line <= lines.size(); line++) {
          long number = line;
          assertTrue(
              !Addresses.occursIn(lines.get((int) line - 1))
                  || queue.skipped().contains(line)
                  || queue.entries().stream().anyMatch(entry -> entry.line() == number),
              text);
        }
        assertTrue(amounts(queue).matches("7000( 7000)?"), text);
        accepted++;
      } catch (IllegalArgumentException e) {
        assertTrue(e.getMessage().contains("queue.csv"), e.getMessage());
      }
    }
    assertTrue(accepted > 150);
  }
}
