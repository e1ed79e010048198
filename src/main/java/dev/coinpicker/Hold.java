package dev.coinpicker;

import dev.coinpicker.internal.record.Claim;
import dev.coinpicker.internal.record.WalletRecord;
import java.time.Instant;
import java.util.Set;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.Wallet;

/** Coins that are set aside for one send, as {@link CoinPicker#holds} lists them. */
public final class Hold {
  private final Wallet wallet;
  private final Claim claim;

  Hold(Wallet wallet, Claim claim) {
    this.wallet = wallet;
    this.claim = claim;
  }

  /** Returns the send's inputs and, for a replacement, the change that it would undo. */
  public Set<TransactionOutPoint> coins() {
    return claim.coins;
  }

  /** Returns when it ends by itself. */
  public Instant expiry() {
    return claim.expiry;
  }

  /** Returns whether its send has been completed, so that it is saved with the wallet. */
  public boolean isSaved() {
    return claim.isSaved();
  }

  /** Ends it. A transaction that has been signed stays valid until one of its coins is spent. */
  public void release() {
    Refusals.undeclared(
        () -> {
          WalletRecord.release(wallet, claim.holder);
          return this;
        });
  }

  @Override
  public String toString() {
    return "Hold{" + claim.coins + " until " + claim.expiry + "}";
  }
}
