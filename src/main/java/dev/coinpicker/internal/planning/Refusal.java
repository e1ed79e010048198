package dev.coinpicker.internal.planning;

import dev.coinpicker.LeftOut;
import java.util.Map;
import org.bitcoinj.base.Coin;

/** Why there is no plan. The root package turns each kind into the exception that users catch. */
@SuppressWarnings("serial") // It never leaves the library.
public abstract class Refusal extends RuntimeException {
  private Refusal(String reason) {
    // A search makes many, and the exception that users see has its own stack trace.
    super(reason, null, false, false);
  }

  /** Refuses a request as {@link Unsupported}. */
  public static void refuseIf(boolean condition, String reason) {
    if (condition) {
      throw new Unsupported(reason);
    }
  }

  /** The request cannot be priced safely, or contradicts the settings. */
  public static final class Unsupported extends Refusal {
    public Unsupported(String reason) {
      super(reason);
    }
  }

  /** The eligible coins cannot pay. */
  public static final class Shortage extends Refusal {
    public final Coin missing;
    public final Map<LeftOut.Reason, Coin> unavailable;

    Shortage(String message, Coin missing, Map<LeftOut.Reason, Coin> unavailable) {
      super(message);
      this.missing = missing;
      this.unavailable = unavailable;
    }

    /** Returns a copy whose message ends with a hint, after a semicolon. */
    public Shortage withHint(String hint) {
      return new Shortage(getMessage() + "; " + hint, missing, unavailable);
    }
  }

  /** Every way to pay breaks a limit on size. */
  public static final class TooLarge extends Refusal {
    public final Coin maxSendable;

    TooLarge(String limit, Coin maxSendable) {
      super(limit);
      this.maxSendable = maxSendable;
    }
  }

  /** Every way to pay costs more than is allowed. */
  public static final class FeeCap extends Refusal {
    public final Coin fee;
    public final Coin cap;

    FeeCap(String reason, Coin fee, Coin cap) {
      super(reason);
      this.fee = fee;
      this.cap = cap;
    }
  }

  /** An output would be too small to relay. */
  public static final class Dust extends Refusal {
    public Dust(Coin amount, Coin limit) {
      super(
          (amount.isNegative()
                  ? "The fee would exceed a recipient's amount by "
                      + amount.negate()
                      + " sat, and so leave it"
                  : "A recipient would get " + amount + " sat,")
              + " below the dust limit of "
              + limit
              + " sat");
    }
  }
}
