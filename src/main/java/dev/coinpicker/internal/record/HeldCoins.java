package dev.coinpicker.internal.record;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import dev.coinpicker.internal.bitcoinj.DoubleSpends;
import dev.coinpicker.internal.bitcoinj.PerWallet;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.utils.Threading;
import org.bitcoinj.wallet.Wallet;

/** The coins of one wallet that are set aside for sends to come. They are kept in memory only. */
public final class HeldCoins {
  private static final PerWallet<HeldCoins> KNOWN = new PerWallet<>(HeldCoins::attach);

  private final Map<Object, Claim> claims = new HashMap<>();

  private HeldCoins() {}

  private static HeldCoins attach(Wallet wallet) {
    HeldCoins holds = new HeldCoins();
    // Not at completeTx: until the commit, nothing else keeps another send from the coins.
    wallet.addCoinsSentEventListener(
        Threading.SAME_THREAD, (sender, tx, before, after) -> holds.spent(tx));
    return holds;
  }

  /** Returns the coins that others than these holders hold. */
  public static Set<TransactionOutPoint> ofOthers(Wallet wallet, Object... holders) {
    return KNOWN
        .ifAttached(wallet)
        .map(holds -> holds.others(Arrays.asList(holders)))
        .orElse(ImmutableSet.of());
  }

  /** Replaces what a holder holds. Call it with the wallet's lock held. */
  public static void put(
      Wallet wallet, Object holder, Collection<TransactionOutPoint> coins, Instant expiry) {
    KNOWN.get(wallet).put(holder, coins, expiry);
  }

  public static void release(Wallet wallet, Object holder) {
    KNOWN.ifAttached(wallet).ifPresent(holds -> holds.put(holder, ImmutableList.of(), Instant.MIN));
  }

  private synchronized void put(
      Object holder, Collection<TransactionOutPoint> held, Instant expiry) {
    claims.put(holder, new Claim(held, expiry));
  }

  private synchronized Set<TransactionOutPoint> others(List<Object> holders) {
    Instant now = Instant.now();
    claims.values().removeIf(claim -> claim.coins.isEmpty() || !claim.expiry.isAfter(now));
    Set<TransactionOutPoint> all = new HashSet<>();
    Maps.filterKeys(claims, holder -> !holders.contains(holder))
        .values()
        .forEach(claim -> all.addAll(claim.coins));
    return all;
  }

  private synchronized void spent(Transaction tx) {
    Set<TransactionOutPoint> inputs = DoubleSpends.inputs(tx);
    claims.values().removeIf(claim -> !Collections.disjoint(claim.coins, inputs));
  }

  private static final class Claim {
    final Set<TransactionOutPoint> coins;
    final Instant expiry;

    Claim(Collection<TransactionOutPoint> coins, Instant expiry) {
      this.coins = new HashSet<>(coins);
      this.expiry = expiry;
    }
  }
}
