package dev.coinpicker;

import java.util.function.Supplier;

/** A setting is unknown, malformed, given twice or unreadable. The message says which and where. */
public final class SettingsException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  SettingsException(String message) {
    super(message);
  }

  /** Runs code that reads settings, and reports its complaints as this exception. */
  static <T> T checking(Supplier<T> reader) {
    try {
      return reader.get();
    } catch (IllegalArgumentException e) {
      throw new SettingsException(String.valueOf(e.getMessage()));
    }
  }
}
