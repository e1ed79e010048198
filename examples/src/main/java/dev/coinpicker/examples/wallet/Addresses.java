package dev.coinpicker.examples.wallet;

import static dev.coinpicker.examples.common.BadInputException.quote;

import dev.coinpicker.examples.common.BadInputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.uri.BitcoinURI;
import org.bitcoinj.uri.BitcoinURIParseException;

/** Spots what is meant as an address, even if it is mistyped or of another network. */
final class Addresses {
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(?i:bcrt1[a-z0-9]{8,}+)"
              // The look-aheads tell these from a txid and from a long word.
              + "|(?<![A-Za-z0-9])(?:(?i:(?:bc|tb)1(?![0-9a-f]++\\b)[a-z0-9]{8,}+)"
              + "|(?=[123mn])(?=\\w{0,34}[A-Z])(?=\\w{0,34}[a-z])[1-9A-HJ-NP-Za-km-z]{26,35}+(?![A-Za-z0-9]))");
  private static final Pattern AMOUNT_FOLLOWS = Pattern.compile("[\\s,;|]++\\d|\\?.{0,200}amount=");

  /** bitcoinj reads an exponent, and takes minutes over one such as 1e-999999999. */
  private static final Pattern ODD_AMOUNT =
      Pattern.compile("(?i)[?&]amount=(?![\\d.]{1,100}(?:&|$))");

  private Addresses() {}

  static boolean occursIn(String text) {
    return (text.length() > 10 && ADDRESS.matcher(text).find()) || isUri(text);
  }

  /** Returns whether a cell is more than a note that mentions an address. */
  static boolean isPaymentIn(String cell) {
    for (Matcher found = ADDRESS.matcher(cell); found.find(); ) {
      if (found.group().equals(cell)
          || AMOUNT_FOLLOWS.matcher(cell).region(found.end(), cell.length()).lookingAt()) {
        return true;
      }
    }
    return false;
  }

  static boolean isUri(String cell) {
    return cell.regionMatches(true, 0, "bitcoin:", 0, 8) && !cell.startsWith(" ", 8);
  }

  /** Reads a BIP21 URI. */
  static BitcoinURI uri(String cell) {
    if (ODD_AMOUNT.matcher(cell).find()) {
      throw new BadInputException("the URI's amount must be a plain number of BTC");
    }
    try {
      if (cell.length() <= 2000) {
        BitcoinURI uri = BitcoinURI.of("bitcoin" + cell.substring(7), BitcoinNetwork.REGTEST);
        if (uri.getAddress() != null) {
          return uri;
        }
      }
    } catch (BitcoinURIParseException | IllegalArgumentException | ArithmeticException e) {
      throw new BadInputException(quote(cell) + " is not a valid payment URI for regtest");
    }
    throw new BadInputException(quote(cell) + " is not a payment URI with a regtest address");
  }
}
