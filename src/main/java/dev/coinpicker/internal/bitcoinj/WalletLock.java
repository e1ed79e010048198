package dev.coinpicker.internal.bitcoinj;

import static dev.coinpicker.internal.planning.Refusal.refuseIf;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.Wallet;

/** Reaches a wallet's lock, which bitcoinj does not publish. */
public final class WalletLock {
  private WalletLock() {}

  /** Runs under the wallet's lock, by the one public way, so that no block arrives halfway. */
  public static <T> T holding(Wallet wallet, Supplier<T> work) {
    checkListable(wallet);
    AtomicReference<T> result = new AtomicReference<>();
    wallet.getBalance(
        (target, ignored) -> {
          result.set(work.get());
          return new CoinSelection(ImmutableList.of());
        });
    return requireNonNull(result.get());
  }

  public static void checkListable(Wallet wallet) {
    refuseIf(
        wallet.getUTXOProvider() != null
            && wallet.getPendingTransactions().stream()
                .flatMap(tx -> tx.getInputs().stream())
                .anyMatch(input -> input.getConnectedOutput() == null),
        "bitcoinj cannot list the coins of a UTXOProvider while a payment from elsewhere, or from before a restart, is pending");
  }
}
