package dev.coinpicker.internal.record;

import dev.coinpicker.internal.bitcoinj.PerWallet;
import dev.coinpicker.internal.bitcoinj.WalletLock;
import java.util.ArrayList;
import java.util.List;
import org.bitcoinj.base.Address;
import org.bitcoinj.wallet.Wallet;

/**
 * All that is remembered of one wallet. It holds no key, and nothing that would hold the wallet.
 */
public final class WalletRecord {
  private static final PerWallet<WalletRecord> KNOWN =
      new PerWallet<>(wallet -> new WalletRecord());

  public final OwnSends sends = new OwnSends();
  public final HeldCoins holds = new HeldCoins();

  /** Change addresses that were issued for a send that has not been committed. In memory only. */
  public final List<Address> spareAddresses = new ArrayList<>();

  private WalletRecord() {}

  /** Returns a wallet's record as its file has it. Call it with the wallet's lock held. */
  public static WalletRecord of(Wallet wallet) {
    WalletRecord record = KNOWN.get(wallet);
    record.sends.read(wallet);
    record.holds.read(wallet, record.sends);
    return record;
  }

  /** Ends a hold, and saves that if the hold was saved. The wallet's lock need not be held. */
  public static void release(Wallet wallet, String holder) {
    if (KNOWN.get(wallet).holds.release(holder)) {
      WalletLock.holding(wallet, () -> of(wallet).save(wallet));
    }
  }

  public boolean isDamaged() {
    return sends.isDamaged() || holds.isDamaged();
  }

  /** Writes what has changed into the wallet. */
  public WalletRecord save(Wallet wallet) {
    sends.save(wallet);
    holds.save(wallet);
    return this;
  }
}
