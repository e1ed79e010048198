package dev.coinpicker.internal.planning;

import dev.coinpicker.LeftOut.Reason;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Utxo;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Set;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.TransactionOutPoint;
import org.jspecify.annotations.Nullable;

/** The coins that nothing may spend, not even a request that names them. */
public final class Guards {
  private final Set<TransactionOutPoint> frozen;
  private final Set<ByteBuffer> excluded = new HashSet<>();
  private final Set<TransactionOutPoint> held;

  /** Whether no coin is guarded. */
  public final boolean isEmpty;

  /** Takes the settings, and the coins that other sends hold. */
  public Guards(Settings settings, Set<TransactionOutPoint> held) {
    this.held = held;
    frozen = settings.get(Setting.FROZEN);
    for (Address address : settings.get(Setting.EXCLUDED_ADDRESSES)) {
      excluded.add(ByteBuffer.wrap(Payment.of(address, Coin.ZERO).script()));
    }
    isEmpty = frozen.isEmpty() && excluded.isEmpty() && held.isEmpty();
  }

  /** Returns why a coin must stay, or null if it may go. */
  public @Nullable Reason against(Utxo coin) {
    return isEmpty
        ? null
        : against(Utxos.outPoint(coin), excluded.isEmpty() ? null : coin.address());
  }

  /** The same for a coin that is known only by its name and, perhaps, its address. */
  public @Nullable Reason against(TransactionOutPoint coin, @Nullable Object address) {
    if (frozen.contains(coin)) {
      return Reason.FROZEN;
    }
    if (excluded.contains(address)) {
      return Reason.EXCLUDED_ADDRESS;
    }
    return held.contains(coin) ? Reason.HELD : null;
  }
}
