package dev.coinpicker.internal.settings;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteStreams;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The text of a properties file, in whatever encoding an editor saved it. */
final class PropertiesText {
  /** Holds 200,000 frozen coins, and is read within a heap of 256 MB. */
  static final int MAX_BYTES = 16 << 20;

  private PropertiesText() {}

  static String read(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new FileSystemException(file.toString(), null, "is a directory");
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = ByteStreams.toByteArray(ByteStreams.limit(in, MAX_BYTES + 1L));
    }
    checkArgument(bytes.length <= MAX_BYTES, "%s is larger than %s MiB", file, MAX_BYTES >> 20);
    return new String(bytes, charset(bytes)).replace("\uFEFF", "");
  }

  /** Our keys and values are ASCII, so a legacy code page can only garble the host app's. */
  private static Charset charset(byte[] bytes) {
    if (bytes.length < 2) {
      return UTF_8;
    }
    if (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)) {
      return UTF_16BE;
    }
    return bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE) ? UTF_16LE : UTF_8;
  }
}
