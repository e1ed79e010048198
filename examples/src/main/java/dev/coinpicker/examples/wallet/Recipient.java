package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.coinpicker.examples.common.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import dev.coinpicker.examples.common.BadInputException;
import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Units;
import java.util.ArrayList;
import java.util.List;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.uri.BitcoinURI;
import org.jspecify.annotations.Nullable;

/**
 * Whom a command pays: an address, or a BIP21 URI.
 *
 * @param asked the amount in the URI, which is paid exactly or not at all
 */
record Recipient(Address address, @Nullable Coin asked) {
  static final String LABEL = "ADDRESS AMOUNT | URI [AMOUNT]";
  static final String HELP = "An address and an amount, or a bitcoin: URI. May be repeated.";

  static Recipient parse(String word) {
    if (!Addresses.isUri(word)) {
      return new Recipient(Cli.address(word), null);
    }
    BitcoinURI uri = Addresses.uri(word);
    return new Recipient(requireNonNull(uri.getAddress()), uri.getAmount());
  }

  /** Reads recipients, each followed by its amount unless it is a URI that has one. */
  static List<Payment> payments(List<String> words, boolean recipientsPay) {
    List<Payment> payments = new ArrayList<>();
    for (PeekingIterator<String> rest = Iterators.peekingIterator(words.iterator());
        rest.hasNext(); ) {
      String word = rest.next();
      Recipient recipient = parse(word);
      if (recipientsPay) {
        recipient.checkTakesAnyAmount("--recipients-pay would send less");
      }
      Coin amount = recipient.asked;
      if (rest.hasNext() && !Addresses.occursIn(rest.peek())) {
        amount = amount(rest);
      }
      if (amount == null) {
        throw new BadInputException(
            "give an amount after " + quote(word) + ", with its unit attached: 5000sat");
      }
      if (!amount.equals(recipient.asked)) {
        recipient.checkTakesAnyAmount("the amount after it is " + amount + " sat");
      }
      payments.add(Cli.payment(recipient.address, amount));
    }
    return payments;
  }

  private static Coin amount(PeekingIterator<String> rest) {
    String word = rest.next();
    checkArgument(
        !rest.hasNext() || !rest.peek().matches("\\p{L}{1,8}"),
        "write each amount as one word, with its unit attached: 5000sat");
    return Units.parseAmount(word);
  }

  void checkTakesAnyAmount(String conflict) {
    checkArgument(asked == null, "the URI of %s asks for %s sat, but %s", address, asked, conflict);
  }
}
