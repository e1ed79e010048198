package dev.coinpicker.examples.common;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A mistake in what the user gave. The message names the place and the cause. */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(Path file, long line, @Nullable String reason) {
    super(file + ":" + line + ": " + reason);
  }
}
