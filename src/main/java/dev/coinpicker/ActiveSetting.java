package dev.coinpicker;

/** A value that is in force for a wallet, and where it came from. */
public final class ActiveSetting {
  /** Where a value came from. */
  public enum Source {
    /** Nothing sets it. */
    DEFAULT,
    /** A file or {@code Properties} that the picker loaded. */
    LOADED,
    /** The wallet's {@link WalletSettings}. */
    WALLET_FILE,
    /** A method of the picker's builder. */
    BUILDER,
    /** A guard of the picker whose factory made the wallet. */
    WALLET_FACTORY
  }

  private final String key;
  private final String value;
  private final Source source;

  ActiveSetting(String key, String value, Source source) {
    this.key = key;
    this.value = value;
    this.source = source;
  }

  /** Returns the full key. */
  public String key() {
    return key;
  }

  /** Returns the value for people to read. */
  public String value() {
    return value;
  }

  /** Returns where it came from. */
  public Source source() {
    return source;
  }

  @Override
  public String toString() {
    return key + "=" + value + " (" + source + ")";
  }
}
