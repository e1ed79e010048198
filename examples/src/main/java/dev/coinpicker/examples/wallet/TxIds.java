package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.coinpicker.examples.common.BadInputException.quote;

import dev.coinpicker.WalletSettings;
import dev.coinpicker.examples.common.BadInputException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.Wallet;

/** Finds the transaction that a user means by its id, or by the start of its id. */
final class TxIds {
  /** With fewer digits, a slip would too often name some other transaction. */
  private static final Pattern ID = Pattern.compile("[0-9a-fA-F]{4,64}");

  private static final Pattern ID_OF_COIN = Pattern.compile("\\w++(?=:\\d)");
  private static final int SHOWN_MATCHES = 3;

  private TxIds() {}

  static void checkForm(String id) {
    checkArgument(
        ID.matcher(id).matches(),
        "cannot read %s: a TXID is 64 hex digits, or at least the first 4",
        quote(id));
  }

  static Transaction transaction(String id, Wallet wallet) {
    checkForm(id);
    return complete(id, wallet)
        .map(wallet::getTransaction)
        .orElseThrow(
            () ->
                new BadInputException(
                    quote(id) + " is not a transaction of this wallet; see 'history'"));
  }

  /**
   * Writes out the id of each {@code TXID:INDEX} in a text. One that the wallet does not know stays
   * as it is, for the caller to refuse.
   */
  static String expand(String coins, Wallet wallet) {
    return ID_OF_COIN
        .matcher(coins)
        .replaceAll(
            id -> complete(id.group(), wallet).map(Sha256Hash::toString).orElse(id.group()));
  }

  /** As {@link #expand}, but refuses an id that the wallet does not know. */
  static String expandKnown(String coins, Wallet wallet) {
    return ID_OF_COIN
        .matcher(coins)
        .replaceAll(id -> transaction(id.group(), wallet).getTxId().toString());
  }

  /** Spent and replaced transactions count too, since the user may have meant one of them. */
  private static Optional<Sha256Hash> complete(String id, Wallet wallet) {
    if (!ID.matcher(id).matches()) {
      return Optional.empty();
    }
    String start = id.toLowerCase(Locale.ROOT);
    List<Sha256Hash> matches =
        Stream.concat(
                wallet.getTransactions(true).stream().map(Transaction::getTxId),
                WalletSettings.of(wallet).frozen().stream().map(TransactionOutPoint::hash))
            .filter(known -> known.toString().startsWith(start))
            .distinct()
            .toList();
    checkArgument(
        matches.size() <= 1,
        "%s is the start of %s transaction ids, such as %s; give more digits",
        quote(id),
        matches.size(),
        String.join(
            " and ",
            matches.stream().map(Sha256Hash::toString).sorted().limit(SHOWN_MATCHES).toList()));
    return matches.stream().findAny();
  }
}
