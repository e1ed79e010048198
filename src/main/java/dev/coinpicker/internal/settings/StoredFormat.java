package dev.coinpicker.internal.settings;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.hash.Hashing;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The bytes of stored settings: a version line, {@code key=value} lines and a checksum line. */
public final class StoredFormat {
  private static final String MAGIC = "coinpicker ";
  private static final String HEADER = MAGIC + "1";

  private StoredFormat() {}

  public static byte[] write(Map<String, String> entries) {
    StringBuilder body = new StringBuilder(HEADER).append('\n');
    entries.forEach((key, value) -> body.append(key).append('=').append(value).append('\n'));
    return (body + checksum(body.toString())).getBytes(UTF_8);
  }

  /** Throws {@link IllegalArgumentException} unless the data is whole and of a known version. */
  public static Map<String, String> read(byte[] data) {
    String text = new String(data, UTF_8);
    List<String> lines = Splitter.on('\n').splitToList(text);
    checkArgument(
        lines.get(0).equals(HEADER) || !lines.get(0).matches(MAGIC + "[0-9]+"),
        "they were written by a newer CoinPicker");
    String body = text.substring(0, text.lastIndexOf('\n') + 1);
    checkArgument(
        lines.get(0).equals(HEADER) && Iterables.getLast(lines).equals(checksum(body)),
        "they are damaged");
    Map<String, String> entries = new TreeMap<>();
    for (String line : lines.subList(1, lines.size() - 1)) {
      int equals = line.indexOf('=');
      checkArgument(
          equals > 0 && entries.put(line.substring(0, equals), line.substring(equals + 1)) == null,
          "they are damaged");
    }
    return entries;
  }

  private static String checksum(String body) {
    return String.format(
        Locale.ROOT, "crc32 %08x", Hashing.crc32().hashString(body, UTF_8).asInt());
  }
}
