package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.coinpicker.examples.common.BadInputException.quote;

import dev.coinpicker.examples.common.BadInputException;
import dev.coinpicker.examples.common.Cli;
import java.net.URISyntaxException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.uri.BitcoinURI;
import org.bitcoinj.uri.BitcoinURIParseException;

/** Spots what is meant as an address, even if it is mistyped or of another network. */
final class Addresses {
  private static final int MAX_URI = 2000;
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

  /** Reads a BIP21 URI, which then has a regtest address. */
  static BitcoinURI uri(String cell) {
    checkArgument(cell.length() <= MAX_URI, "%s is too long for a URI", quote(cell));
    checkArgument(
        !ODD_AMOUNT.matcher(cell).find(), "the URI's amount must be a plain number of BTC");
    String address = cell.replaceFirst("(?s)^\\w+:(?://)?([^?]*).*", "$1");
    checkArgument(!address.isEmpty(), "the URI %s has no address", quote(cell));
    try {
      // bitcoinj would not say what is wrong with the address.
      Cli.address(address);
      return BitcoinURI.of(cell.replaceFirst("\\?$", ""), BitcoinNetwork.REGTEST);
    } catch (BitcoinURIParseException | IllegalArgumentException | ArithmeticException e) {
      throw new BadInputException("cannot pay this URI: " + reason(e));
    }
  }

  private static String reason(Exception e) {
    return e.getCause() instanceof URISyntaxException syntax
        ? "character " + (syntax.getIndex() + 1) + " must be percent-encoded"
        : String.valueOf(e.getMessage());
  }
}
