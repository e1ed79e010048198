package dev.coinpicker.examples.wallet;

import static dev.coinpicker.examples.common.OfflineWallet.STRANGER;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import dev.coinpicker.model.Payment;
import java.util.List;
import java.util.Locale;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.SegwitAddress;
import org.bitcoinj.script.ScriptBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecipientTest {
  private static String on(BitcoinNetwork network) {
    return SegwitAddress.fromHash(network, new byte[20]).toString();
  }

  private static List<String> words(String line) {
    return Splitter.on(' ')
        .splitToList(
            line.replace("$A", STRANGER.toString())
                .replace("$UPPER", STRANGER.toString().toUpperCase(Locale.ROOT))
                .replace("$MAIN", on(BitcoinNetwork.MAINNET))
                .replace("$TEST", on(BitcoinNetwork.TESTNET)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          $A 5000sat                                                  @ 5000
          bitcoin:$A?amount=0.001                                     @ 100000
          BITCOIN:$UPPER?AMOUNT=.001&label=Tom%20%26%20Jo&other=1     @ 100000
          bitcoin://$A?amount=0.001 1mBTC                             @ 100000
          bitcoin:$A? 5000sat                                         @ 5000
          bitcoin:$A?label=rent 5000sat                               @ 5000
          bitcoin:$A?amount=1 $A 600sat bitcoin:$A?amount=2           @ 100000000 600 200000000
          bitcoin:$A?amount=1 bitcoin:$A 700sat                       @ 100000000 700
          """)
  void readsAddressesAndUris(String line, String amounts) {
    List<Payment> payments = Recipient.payments(words(line), false);
    assertEquals(amounts, payments.stream().map(p -> p.amount().toString()).collect(joining(" ")));
    payments.forEach(
        paid ->
            assertArrayEquals(ScriptBuilder.createOutputScript(STRANGER).program(), paid.script()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          $A                                  @ give an amount after
          bitcoin:$A $A 5000sat               @ give an amount after
          bitcoin:$A?amount=0.001 5000sat     @ asks for 100000 sat, but the amount after it is 5000
          bitcoin:$MAIN?amount=0.001          @ it is for mainnet
          bitcoin:$TEST?amount=0.001          @ it is for testnet
          bitcoin:$Ax?amount=0.001            @ not a regtest address
          bitcoin:$A?amount=1&req-pop=x       @ req-pop
          bitcoin:$A?REQ-pop=&amount=1        @ req-pop
          bitcoin:$A?amount=1&amount=2        @ duplicated
          bitcoin:$A?amount=1,5               @ plain number of BTC
          bitcoin:$A?amount=-1                @ plain number of BTC
          bitcoin:$A?amount=0.000010001       @ not a valid amount
          bitcoin:$A?amount=22000000          @ 21 million
          bitcoin:$A?amount=0                 @ dust
          bitcoin:$A?amount=1&label=a|b       @ percent-encoded
          bitcoin:?address=$A&r=x             @ has no address
          """)
  void namesWhatIsWrong(String line, String cause) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> Recipient.payments(words(line), false))
            .getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void theFeeIsNotTakenFromAnAmountThatAUriAsksFor() {
    assertEquals(1, Recipient.payments(words("bitcoin:$A 5000sat"), true).size());
    assertThrows(
        IllegalArgumentException.class,
        () -> Recipient.payments(words("bitcoin:$A?amount=1"), true));
  }
}
