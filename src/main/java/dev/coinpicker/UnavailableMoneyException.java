package dev.coinpicker;

import com.google.common.collect.ImmutableMap;
import java.util.Map;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;

/**
 * The eligible coins cannot pay, but the wallet holds what is missing in coins that were left out.
 */
public final class UnavailableMoneyException extends InsufficientMoneyException {
  private static final long serialVersionUID = 1;

  private final ImmutableMap<LeftOut.Reason, Coin> unavailable;

  UnavailableMoneyException(Coin missing, String message, Map<LeftOut.Reason, Coin> unavailable) {
    super(missing, message);
    this.unavailable = ImmutableMap.copyOf(unavailable);
  }

  /** Returns the face value left out for each reason that applies. */
  public Map<LeftOut.Reason, Coin> unavailable() {
    return unavailable;
  }
}
