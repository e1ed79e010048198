package dev.coinpicker.examples.common;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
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

  /** Returns the user's text as a message shows it: in quotes, short, and on one line. */
  public static String quote(String text) {
    String start = Ascii.truncate(text, 70, "...");
    return "'" + CharMatcher.javaIsoControl().replaceFrom(start, ' ') + "'";
  }
}
