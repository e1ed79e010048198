package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.bitcoinj.core.Transaction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles and runs every block of Java in the README and the manual, from the text itself. */
class ManualTest {
  /** Each of these calls makes a request of its own. */
  private static final Pattern NEW_REQUEST =
      Pattern.compile("\\.(bumpFee|addPayments|cancel|speedUp|consolidate)\\(");

  private static final Pattern SENDING = Pattern.compile("\\.(prepare|bypass|sendCoins\\w*)\\(");

  @TempDir Path folder;

  @ParameterizedTest(name = "{0}")
  @MethodSource("dev.coinpicker.regtest.Snippet#all")
  void snippetRuns(Snippet snippet) throws Exception {
    Class<?> compiled = snippet.compile(folder);
    if (snippet.className().isPresent()) {
      String test = getClass().getPackageName() + "." + compiled.getName() + "Test";
      assertDoesNotThrow(() -> Class.forName(test), snippet + " needs " + test + " to run it");
      return;
    }
    SnippetScope fragment = (SnippetScope) compiled.getConstructor().newInstance();
    List<Transaction> sent = assertDoesNotThrow(() -> fragment.run(folder), snippet + " fails");
    long promised =
        Math.max(
            NEW_REQUEST.matcher(snippet.code()).results().count(),
            SENDING.matcher(snippet.code()).find() ? 1 : 0);
    assertTrue(
        sent.size() >= promised,
        "%s prepares %d sends, but makes %d".formatted(snippet, promised, sent.size()));
  }

  @Test
  void labelRecipeSpendsOnlyTheLabelledCoin() throws Exception {
    SnippetScope fragment =
        (SnippetScope)
            Snippet.containing("\"salary\"").compile(folder).getConstructor().newInstance();
    Transaction sent = fragment.run(folder).get(0);
    assertEquals(fragment.output.getValue(), sent.getInputSum());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "picker.noSuchMethod();                    | Fragment.java:7: error",
        "picker.speedUp(wallet, pendingTx, rate);  | prepares 1 sends, but makes 0",
        "wallet.sendCoins(SendRequest.to(bob, Coin.FIFTY_COINS)); | InsufficientMoneyException",
        "request.signInputs = false; wallet.sendCoinsOffline(request); | page.md:7 fails",
        "public class Orphan {}                    | OrphanTest to run it"
      })
  void faultySnippetFails(String code, String complaint) {
    Snippet faulty = new Snippet(Path.of("page.md"), 7, code + "\n");
    String message = assertThrows(AssertionError.class, () -> snippetRuns(faulty)).getMessage();
    assertTrue(message.contains(complaint), message);
  }

  @Test
  void javaIsFoundInEveryKindOfBlock() {
    String page =
        """
        ```java
        a();
        ```

        - In a list:

          ~~~Java
          b();
          ~~~

        ```
        c();
        ```

            d();

        ```sh
        e();
        ```
        """;
    assertEquals(
        List.of("2 a();", "8 b();", "12 c();", "15 d();"),
        Snippet.in(Path.of("page.md"), page).stream()
            .map(snippet -> snippet.line() + " " + snippet.code().strip())
            .toList());
  }
}
