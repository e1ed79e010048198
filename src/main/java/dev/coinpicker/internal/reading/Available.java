package dev.coinpicker.internal.reading;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import dev.coinpicker.internal.mempool.Standing;
import dev.coinpicker.internal.planning.Guards;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.Wallet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The coins that a factory wallet counts as available. */
public final class Available {
  private static final Logger log = LoggerFactory.getLogger(Available.class);

  private Available() {}

  /**
   * Returns the wallet's snapshot, or nothing if its settings cannot be read, since those may
   * freeze any coin. This runs while blocks are processed, so it must not throw.
   */
  public static Optional<Snapshot> snapshot(
      WalletKeys keys,
      Configurer picker,
      List<TransactionOutput> candidates,
      Set<TransactionOutPoint> held) {
    return configure(keys.wallet, picker)
        .map(config -> new Snapshot(keys, config, candidates, held));
  }

  private static Optional<Configuration> configure(Wallet wallet, Configurer picker) {
    try {
      return Optional.of(picker.configure(wallet));
    } catch (IllegalArgumentException e) {
      log.warn("No coin is available: {}", e.getMessage());
      return Optional.empty();
    }
  }

  /** Returns the unguarded coins that are confirmed, or own change that a peer has announced. */
  public static List<Utxo> coins(Snapshot snapshot) {
    return ImmutableList.copyOf(
        Iterables.filter(
            snapshot.coins,
            coin ->
                snapshot.guards.against(coin) == null
                    && (coin.depth() > 0
                        || (snapshot.mempool.standing(coin.txId()) == Standing.OWN
                            && coin.isAnnounced()))));
  }

  /** Returns their sum. A hold takes nothing off it. */
  public static Coin balance(Wallet wallet, Configurer picker, List<TransactionOutput> candidates) {
    return Coin.valueOf(
        configure(wallet, picker).map(config -> sum(wallet, config, candidates)).orElse(0L));
  }

  /** bitcoinj asks at every transaction, so only the coins that are in doubt get a snapshot. */
  private static long sum(Wallet wallet, Configuration config, List<TransactionOutput> candidates) {
    boolean confirmedSuffices =
        new Guards(config.settings, ImmutableSet.of()).isEmpty
            && !Snapshot.mayListTooMuch(new Authorship(wallet));
    long sum = 0;
    List<TransactionOutput> inDoubt = new ArrayList<>();
    for (TransactionOutput output : candidates) {
      if (confirmedSuffices && output.getParentTransactionDepthInBlocks() > 0) {
        sum += output.getValue().value;
      } else {
        inDoubt.add(output);
      }
    }
    return inDoubt.isEmpty()
        ? sum
        : sum
            + Utxos.value(
                coins(new Snapshot(new WalletKeys(wallet), config, inDoubt, ImmutableSet.of())));
  }
}
