package dev.coinpicker.internal.settings;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/** Reads settings from properties, and from properties files as editors save them. */
public final class SettingsReader {
  private static final Splitter LINES = Splitter.onPattern("\r\n|\r|\n");

  private final Map<Setting<?>, String> seenAt = new HashMap<>();
  private Settings settings = Settings.NONE;

  private SettingsReader() {}

  public static Settings read(Properties properties) {
    // The names include inherited defaults; the entries include values put in as objects.
    Map<String, String> entries =
        new TreeMap<>(Maps.asMap(properties.stringPropertyNames(), properties::getProperty));
    properties.forEach((key, value) -> entries.put(key.toString(), value.toString()));
    SettingsReader reader = new SettingsReader();
    entries.forEach((key, value) -> reader.add(key, value, "as " + key));
    return reader.settings;
  }

  /**
   * {@link Properties} knows no line numbers and hides duplicates, so it gets one entry at a time.
   */
  public static Settings read(Path file) throws IOException {
    SettingsReader reader = new SettingsReader();
    List<String> lines = LINES.splitToList(decode(Files.readAllBytes(file)));
    for (int next = 0; next < lines.size(); ) {
      int number = next + 1;
      String line = CharMatcher.whitespace().trimFrom(lines.get(next++));
      if (line.startsWith("#") || line.startsWith("!")) {
        continue;
      }
      StringBuilder entry = new StringBuilder(line);
      while (continues(entry) && next < lines.size()) {
        entry.append('\n').append(CharMatcher.whitespace().trimFrom(lines.get(next++)));
      }
      try {
        reader.addEntry(entry.toString(), "on line " + number);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(file + ":" + number + ": " + e.getMessage());
      }
    }
    return reader.settings;
  }

  private static boolean continues(CharSequence entry) {
    return (entry.length() - CharMatcher.is('\\').trimTrailingFrom(entry).length()) % 2 == 1;
  }

  private void addEntry(String entry, String place) throws IOException {
    checkArgument(entry.indexOf('\0') < 0, "this is not a text file in UTF-8 or UTF-16");
    if (Setting.isOurs(entry)) {
      Properties one = new Properties();
      one.load(new StringReader(entry));
      one.forEach((key, value) -> add(key.toString(), value.toString(), place));
    }
  }

  private void add(String key, String value, String place) {
    if (!Setting.isOurs(key)) {
      return;
    }
    Setting<?> setting = Setting.named(key);
    String earlier = seenAt.put(setting, place);
    if (earlier != null) {
      throw new IllegalArgumentException(
          setting.key + " is given twice, " + earlier + " and " + place);
    }
    settings = settings.withText(setting, value);
  }

  /**
   * Our keys and values are ASCII, so a legacy code page can only garble what is ignored anyway.
   */
  private static String decode(byte[] bytes) {
    Charset charset = UTF_8;
    if (bytes.length >= 2
        && (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF))) {
      charset = UTF_16BE;
    } else if (bytes.length >= 2
        && (bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE))) {
      charset = UTF_16LE;
    }
    return new String(bytes, charset).replace("\uFEFF", "");
  }
}
