package dev.coinpicker;

import dev.coinpicker.model.Utxo;

/** A coin that a payment could not use, and why. */
public final class LeftOut {
  /** Why a coin was left out. */
  public enum Reason {
    /** It is frozen. */
    FROZEN("frozen"),
    /** Its address is excluded. */
    EXCLUDED_ADDRESS("on an excluded address"),
    /**
     * Somebody else sent it, and it is below {@code ignore-unsolicited-below}, or is small, pending
     * and on a used address.
     */
    UNSOLICITED("small and unsolicited"),
    /** It has too few confirmations, or is change that a stranger can still take back. */
    UNCONFIRMED("unconfirmed"),
    /** It is the wallet's own change, but no peer has announced it. */
    NOT_BROADCAST("own change that no peer has seen"),
    /**
     * Spending it would make a longer chain or a larger cluster of pending transactions than nodes
     * accept.
     */
    CHAIN_LIMIT("in too long a pending chain or too large a cluster"),
    /** It costs at least its value to spend at this fee rate. */
    UNECONOMIC("uneconomic at this fee rate"),
    /** The selector that the app had set on the request did not offer it. */
    APP_SELECTOR("withheld by the request's own selector"),
    /** The wallet watches it but has no key for it, or cannot spend its kind of script. */
    UNSPENDABLE("watched only, not spendable by this wallet"),
    /** It is a mining reward with too few confirmations. Only errors list such coins. */
    IMMATURE("an immature mining reward"),
    /**
     * Its pending transaction, or an ancestor of it, has a rival. Errors count one of the rivals.
     */
    CONFLICTING("in a conflicting transaction"),
    /** Its pending transaction, or an ancestor of it, has not reached its lock time. */
    TIME_LOCKED("in a time-locked pending transaction"),
    /** Spending it while it is pending would break the rules for version 3 transactions. */
    VERSION_3("pending, and barred by the rules for version 3"),
    /** Another send holds it: see {@link PreparedSend#hold}. */
    HELD("on hold for another send"),
    /** Only the named coins may be spent, and it is not one of them. */
    NOT_NAMED("not among the coins named"),
    /**
     * It and another coin both depend on a replacement that has not confirmed, and bitcoinj could
     * not undo a payment from both. Wallets from {@link CoinPicker#walletFactory()} can.
     */
    AWAITS_REPLACEMENT("to be spent separately until a replacement confirms");

    private final String description;

    Reason(String description) {
      this.description = description;
    }

    /** Returns words that complete "this coin is". */
    public String description() {
      return description;
    }
  }

  private final Utxo coin;
  private final Reason reason;

  LeftOut(Utxo coin, Reason reason) {
    this.coin = coin;
    this.reason = reason;
  }

  /** Returns the coin. */
  public Utxo coin() {
    return coin;
  }

  /** Returns why it was left out. */
  public Reason reason() {
    return reason;
  }
}
