package dev.coinpicker.internal.planning;

import dev.coinpicker.LeftOut;
import dev.coinpicker.internal.settings.Setting;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.bitcoinj.base.Coin;

/** Why there is no plan. The root package turns each kind into the exception that users catch. */
@SuppressWarnings("serial") // It never leaves the library.
public abstract class Refusal extends RuntimeException {
  private Refusal(String reason) {
    super(reason);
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
    public final Map<LeftOut.Reason, Coin> unavailable = new EnumMap<>(LeftOut.Reason.class);

    Shortage(long missing, List<Exclusion> leftOut) {
      super("too little money");
      this.missing = Coin.valueOf(missing);
      leftOut.forEach(out -> unavailable.merge(out.reason, out.coin.value(), Coin::add));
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

    FeeCap(Coin fee, Coin cap) {
      super("The fee would be " + fee + " sat, but " + Setting.MAX_FEE.key + " is " + cap + " sat");
      this.fee = fee;
      this.cap = cap;
    }
  }

  /** An output would be too small to relay. */
  public static final class Dust extends Refusal {
    public Dust(Coin amount, Coin limit) {
      super("A recipient would get " + amount + " sat, below the dust limit of " + limit + " sat");
    }
  }
}
