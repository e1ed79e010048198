package dev.coinpicker.internal.record;

import static java.util.Objects.requireNonNull;
import static org.bitcoinj.wallet.WalletTransaction.Pool.DEAD;
import static org.bitcoinj.wallet.WalletTransaction.Pool.PENDING;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.io.BaseEncoding;
import dev.coinpicker.internal.bitcoinj.DoubleSpends;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.Wallet;

/**
 * The coins of one wallet that are set aside for sends to come. Only {@link #release} may be called
 * without the wallet's lock.
 */
public final class HeldCoins {
  private final Page page = new Page("dev.coinpicker.holds");
  private final Map<String, Claim> claims = new ConcurrentHashMap<>();
  private volatile boolean unsaved;

  HeldCoins() {}

  /** Reads the saved holds, whose sends may yet be committed. */
  void read(Wallet wallet, OwnSends sends) {
    page.readIfChanged(wallet, Claim::read)
        .ifPresent(
            stored -> {
              claims.values().removeIf(Claim::isSaved);
              for (Claim claim : stored) {
                claims.put(claim.holder, claim);
                Claim.Completion completion = requireNonNull(claim.completion);
                sends.completed(completion.shape, completion.terms);
              }
            });
  }

  boolean isDamaged() {
    return page.isDamaged();
  }

  /**
   * Returns the holds that are in force.
   *
   * @param own tells the wallet's own pending transactions from mere claims on its coins
   */
  public Collection<Claim> inForce(Wallet wallet, Predicate<Transaction> own) {
    Instant now = Instant.now();
    endIf(
        claim ->
            !claim.expiry.isAfter(now)
                || claim.coins.stream().anyMatch(coin -> isSpent(wallet, coin, claim, own)));
    return ImmutableList.copyOf(claims.values());
  }

  private static boolean isSpent(
      Wallet wallet, TransactionOutPoint coin, Claim claim, Predicate<Transaction> own) {
    Transaction spender = DoubleSpends.spender(wallet, coin);
    if (spender == null || wallet.getTransactionPool(DEAD).containsKey(spender.getTxId())) {
      return false;
    }
    if (!wallet.getTransactionPool(PENDING).containsKey(spender.getTxId())) {
      return true;
    }
    // bitcoinj marks the first spender only, so a replacement that it has taken shows as a rival.
    return claim.replaces.contains(spender.getTxId())
        ? DoubleSpends.rivals(wallet, spender).stream().anyMatch(own)
        : own.test(spender);
  }

  /** Replaces what a holder holds. */
  public void put(Claim claim) {
    release(claim.holder);
    if (!claim.coins.isEmpty()) {
      claims.put(claim.holder, claim);
    }
  }

  /** Marks a hold, if it is still in force, as one to save. */
  public void completed(
      String holder, Sha256Hash shape, List<TransactionOutput> changes, Terms terms) {
    Claim.Completion completion =
        new Claim.Completion(
            shape, Lists.transform(changes, change -> hex(change.getScriptBytes())), terms);
    if (claims.computeIfPresent(holder, (same, claim) -> claim.completed(completion)) != null) {
      unsaved = true;
    }
  }

  /** Returns whether a held send has its change on this script. */
  public boolean reserves(byte[] script) {
    return claims.values().stream()
        .anyMatch(
            claim ->
                claim.completion != null && claim.completion.changeScripts.contains(hex(script)));
  }

  private static String hex(byte[] script) {
    return BaseEncoding.base16().lowerCase().encode(script);
  }

  /** Ends a hold, and returns whether it was a saved one. */
  public boolean release(String holder) {
    Claim claim = claims.remove(holder);
    boolean saved = claim != null && claim.isSaved();
    if (saved) {
      unsaved = true;
    }
    return saved;
  }

  /**
   * Ends the holds on what an own transaction spends. Until its commit nothing else guards that.
   *
   * @param stands false if it has lost at once, and so ends only the hold that was taken for it
   */
  public void committed(Transaction tx, boolean stands) {
    Set<TransactionOutPoint> inputs = DoubleSpends.inputs(tx);
    endIf(
        claim ->
            !claim.replaces.contains(tx.getTxId())
                && (stands
                    ? !Collections.disjoint(claim.coins, inputs)
                    : claim.completion != null && claim.completion.shape.equals(Shape.of(tx))));
  }

  private void endIf(Predicate<Claim> over) {
    claims.values().stream().filter(over).forEach(claim -> release(claim.holder));
  }

  /** Writes the holds of completed sends, if those have changed. */
  public void save(Wallet wallet) {
    if (unsaved) {
      unsaved = false;
      page.write(
          wallet,
          claims.values().stream()
              .filter(Claim::isSaved)
              .map(Claim::line)
              .sorted()
              .collect(Collectors.toList()));
    }
  }
}
