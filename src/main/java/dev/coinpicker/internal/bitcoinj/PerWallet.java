package dev.coinpicker.internal.bitcoinj;

import com.google.common.collect.MapMaker;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import org.bitcoinj.wallet.Wallet;

/**
 * State that lives as long as its wallet. It must hold no transaction, which would hold the wallet.
 */
public final class PerWallet<T> {
  private final ConcurrentMap<Wallet, T> known = new MapMaker().weakKeys().makeMap();
  private final Function<Wallet, T> attach;

  public PerWallet(Function<Wallet, T> attach) {
    this.attach = attach;
  }

  public T get(Wallet wallet) {
    return known.computeIfAbsent(wallet, attach);
  }
}
