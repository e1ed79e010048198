package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.model.Utxo;
import java.util.List;
import java.util.function.Predicate;
import org.bitcoinj.core.TransactionOutPoint;
import org.jspecify.annotations.Nullable;

/** What one request, rather than the settings, says about coins. */
public final class Scope {
  public static final Scope NONE = new Scope(ImmutableList.of(), null, ImmutableList.of());

  /** Inputs that the request has already. */
  final List<TransactionOutPoint> preAdded;

  /** The verdict of the app's own selector, which takes the place of the rules on confirmations. */
  final @Nullable Predicate<Utxo> offeredByApp;

  /** Change that may be spent without waiting for a peer's announcement. */
  final List<TransactionOutPoint> expected;

  public Scope(
      List<TransactionOutPoint> preAdded,
      @Nullable Predicate<Utxo> offeredByApp,
      List<TransactionOutPoint> expected) {
    this.preAdded = preAdded;
    this.offeredByApp = offeredByApp;
    this.expected = expected;
  }

  /** Returns this scope with other coins in the place of the pre-added ones. */
  public Scope naming(List<TransactionOutPoint> coins) {
    return new Scope(coins, offeredByApp, expected);
  }
}
