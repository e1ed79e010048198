package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import com.google.common.collect.MapDifference;
import com.google.common.collect.Maps;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.examples.common.BadInputException;
import dev.coinpicker.examples.common.Cli;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.bitcoinj.base.Address;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.Wallet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands that change what the wallet file stores. None needs a node. */
final class Controls {
  private static final String EXCLUDED = "coinselection.excluded-addresses";

  private Controls() {}

  private abstract static class Edit extends Action {
    /** Returns what to tell the user. */
    abstract String edit(Wallet wallet, WalletSettings stored);

    @Override
    final void run() throws Exception {
      try (WalletFolder folder = offline()) {
        String done = edit(folder.wallet, WalletSettings.of(folder.wallet));
        folder.save();
        out().println(done);
      }
    }
  }

  /** A typo must not pass for a frozen coin, so only known coins can be named. */
  private static TransactionOutPoint find(
      String name, Collection<TransactionOutPoint> coins, String kind) {
    return coins.stream()
        .filter(coin -> coin.toString().equalsIgnoreCase(name))
        .findAny()
        .orElseThrow(
            () ->
                new BadInputException(
                    BadInputException.quote(name)
                        + " is not "
                        + kind
                        + " coin of this wallet; 'coins' lists them as TXID:INDEX"));
  }

  private static Set<Address> excluded(WalletSettings stored) {
    return Splitter.onPattern("[,;\\s]")
        .omitEmptyStrings()
        .splitToStream(stored.values().getOrDefault(EXCLUDED, ""))
        .map(Cli::address)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** Names the old value too, since a list that is replaced releases what it held. */
  private static String changes(
      Map<String, String> before, Map<String, String> after, String none) {
    MapDifference<String, String> difference = Maps.difference(before, after);
    StringJoiner text = new StringJoiner(" ").setEmptyValue(none);
    difference
        .entriesOnlyOnRight()
        .forEach((key, value) -> text.add("Stored " + key + "=" + value + "."));
    difference
        .entriesDiffering()
        .forEach(
            (key, both) ->
                text.add(
                    "Stored %s=%s in place of %s."
                        .formatted(key, both.rightValue(), both.leftValue())));
    difference
        .entriesOnlyOnLeft()
        .forEach((key, value) -> text.add("Removed " + key + "=" + value + "."));
    return text.toString();
  }

  @Command(name = "freeze", description = "Keep a coin out of every send.")
  static final class Freeze extends Edit {
    @Parameters(paramLabel = "TXID:INDEX")
    private String coin;

    @Override
    String edit(Wallet wallet, WalletSettings stored) {
      TransactionOutPoint found =
          find(
              coin,
              Lists.transform(wallet.getUnspents(), TransactionOutput::getOutPointFor),
              "an unspent");
      if (stored.frozen().contains(found)) {
        return found + " was frozen already.";
      }
      stored.freeze(found);
      return "Froze " + found + ".";
    }
  }

  @Command(name = "unfreeze", description = "Release a frozen coin.")
  static final class Unfreeze extends Edit {
    @Parameters(paramLabel = "TXID:INDEX")
    private String coin;

    @Override
    String edit(Wallet wallet, WalletSettings stored) {
      TransactionOutPoint found = find(coin, stored.frozen(), "a frozen");
      stored.unfreeze(found);
      return "Unfroze " + found + " in the wallet file.";
    }
  }

  @Command(name = "exclude", description = "Keep an address's coins out of every send.")
  static final class Exclude extends Edit {
    @Parameters(paramLabel = "ADDRESS")
    private Address address;

    @Override
    String edit(Wallet wallet, WalletSettings stored) {
      checkArgument(wallet.isAddressMine(address), "%s is not an address of this wallet", address);
      Set<Address> excluded = excluded(stored);
      if (!excluded.add(address)) {
        return address + " was excluded already.";
      }
      stored.set(EXCLUDED, Joiner.on(',').join(excluded));
      return "Excluded " + address + ".";
    }
  }

  @Command(name = "include", description = "Release an excluded address.")
  static final class Include extends Edit {
    @Parameters(paramLabel = "ADDRESS")
    private Address address;

    @Override
    String edit(Wallet wallet, WalletSettings stored) {
      Set<Address> excluded = excluded(stored);
      checkArgument(excluded.remove(address), "%s is not excluded in the wallet file", address);
      stored.set(EXCLUDED, Joiner.on(',').join(excluded));
      return "The wallet file no longer excludes " + address + ".";
    }
  }

  @Command(
      name = "set",
      description = "Store a setting, such as: set ignore-unsolicited-below 1000sat")
  static final class Store extends Edit {
    @Parameters(index = "0", paramLabel = "KEY")
    private String key;

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "VALUE", hideParamSyntax = true)
    private List<String> words;

    @Override
    String edit(Wallet wallet, WalletSettings stored) {
      Map<String, String> before = stored.values();
      stored.set(key, String.join(" ", words));
      return changes(
          before, stored.values(), "Nothing changed: the wallet file says that already.");
    }
  }

  @Command(name = "unset", description = "Remove a stored setting.")
  static final class Unset extends Edit {
    @Parameters(paramLabel = "KEY")
    private String key;

    @Override
    String edit(Wallet wallet, WalletSettings stored) {
      Map<String, String> before = stored.values();
      stored.unset(key);
      return changes(
          before, stored.values(), "The wallet file has no such setting; nothing changed.");
    }
  }

  @Command(
      name = "reset",
      description =
          "Forget all transactions, to follow a new node. Keys, settings and the record of paid queues stay.")
  static final class Reset extends Action {
    @Override
    void run() throws Exception {
      try (WalletFolder folder = offline()) {
        int count = folder.wallet.getTransactions(true).size();
        folder.forgetChain();
        out()
            .println(
                "Forgot the chain and "
                    + count
                    + " transaction(s). Keys, settings and the record of paid queues stay.");
      }
    }
  }
}
