package dev.coinpicker;

/** A setting is unknown, malformed, given twice or unreadable. The message says which and where. */
public final class SettingsException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  SettingsException(String message) {
    super(message);
  }
}
