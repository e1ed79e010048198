package dev.coinpicker;

/** Something that the user should know before a plan is sent. It never stops the send. */
public final class Warning {
  /** What a warning is about. Later releases may add kinds. */
  public enum Kind {
    /** The fee is more than what is sent, taken back or sped up. */
    FEE_EXCEEDS_AMOUNT,
    /** A stranger's pending parent may pay less than the rate, and so hold the send back. */
    RATE_MAY_BE_MISSED,
    /** Own coins are spent together with a pending payment that a stranger can take back. */
    TIED_TO_STRANGER,
    /**
     * A coin was freed by a replacement that has not confirmed. The send fails if the original
     * does.
     */
    FREED_COIN,
    /** There is no record of the replaced transaction, so its change was inferred. */
    CHANGE_INFERRED,
    /** Adding the payments costs no less than sending them separately. */
    SAVES_NOTHING,
    /**
     * An abandoned or cancelled send pays the same recipient, and could confirm beside this one.
     */
    MAY_PAY_TWICE,
    /** Part of the wallet's record of sends and holds cannot be read. */
    RECORD_DAMAGED
  }

  private final Kind kind;
  private final String message;

  Warning(Kind kind, String message) {
    this.kind = kind;
    this.message = message;
  }

  /** Returns what it is about. A plan has at most one warning of each kind. */
  public Kind kind() {
    return kind;
  }

  /** Returns words for people, with the figures. The wording may change. */
  public String message() {
    return message;
  }

  @Override
  public String toString() {
    return message;
  }
}
