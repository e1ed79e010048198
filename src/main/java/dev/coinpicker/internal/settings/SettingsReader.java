package dev.coinpicker.internal.settings;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads settings from properties, and from properties files as editors save them. The host app's
 * keys are ignored, but whatever is plainly meant for us is applied or refused.
 */
public final class SettingsReader {
  private static final Pattern KEY_END = Pattern.compile("[=:\\s]");
  private static final Pattern COMMENT = Pattern.compile("\\s#\\s");

  private final Map<Setting<?>, String> seenAt = new HashMap<>();
  private final HostLines hostLines = new HostLines();
  private Settings settings = Settings.NONE;
  private int lineNumber;
  private boolean hasForeignKey;

  /** The line of the first key that lacks only our prefix, and what to say about it. */
  private @Nullable String firstBare;

  private SettingsReader() {}

  public static Settings read(Properties properties) {
    // The names include inherited defaults; the entries include values put in as objects.
    Map<String, String> entries =
        new TreeMap<>(Maps.asMap(properties.stringPropertyNames(), properties::getProperty));
    properties.forEach((key, value) -> entries.put(key.toString(), value.toString()));
    SettingsReader reader = new SettingsReader();
    Maps.filterKeys(entries, Setting::isOurs)
        .forEach((key, value) -> reader.add(key, value, "as " + Spelling.quote(key)));
    reader.checkHostEntries(entries);
    return reader.settings;
  }

  /** Looks for what is left of a misread file once {@link Properties} has dropped its lines. */
  private void checkHostEntries(Map<String, String> entries) {
    Map<String, String> hosts = Maps.filterKeys(entries, key -> !Setting.isOurs(key));
    boolean hasList = seenAt.keySet().stream().anyMatch(HostLines::holdsCoinsOrAddresses);
    // Beside another section, or keys written in full, a bare "seed" may well be the host's.
    boolean hasSection =
        seenAt.isEmpty()
            && hosts.keySet().stream()
                .filter(key -> key.startsWith("["))
                .allMatch(Strays::resemblesPrefix)
            && hosts.entrySet().stream()
                .anyMatch(
                    host ->
                        host.getValue().matches("\\{?") && Strays.resemblesPrefix(host.getKey()));
    hosts.forEach(
        (key, value) -> {
          Optional<String> meant = Strays.keyMeantBy(key);
          // A host may have copied a variable of its environment to our key.
          HostLines.refuse(key, meant.filter(ours -> !value.equals(entries.get(ours))));
          if (hasSection) {
            HostLines.refuse(key, Strays.keyMeantBy(Setting.PREFIX + key));
          }
          HostLines.checkNothingGluedTo(value);
          String line = value.isEmpty() ? key : key + ":" + value;
          checkArgument(
              !(hasList && Strays.isCoinOrAddress(line)),
              "%s is cut off from its list; a line of the file may have lost its backslash",
              Spelling.quote(line));
        });
  }

  /**
   * {@link Properties} knows no line numbers and hides duplicates, so it gets one entry at a time.
   */
  public static Settings read(Path file) throws IOException {
    return readLines(file).settings;
  }

  /**
   * Reads a file that a user hands to a tool, where there is no host app. If all its keys are ours,
   * one without the prefix is a slip.
   */
  public static Settings readForTool(Path file) throws IOException {
    SettingsReader reader = readLines(file);
    if (reader.firstBare != null && !reader.hasForeignKey) {
      throw new IllegalArgumentException(file + ":" + reader.firstBare);
    }
    return reader.settings;
  }

  private static SettingsReader readLines(Path file) throws IOException {
    BufferedReader lines = new BufferedReader(new StringReader(PropertiesText.read(file)));
    SettingsReader reader = new SettingsReader();
    for (String line; (line = lines.readLine()) != null; ) {
      int first = ++reader.lineNumber;
      try {
        reader.readEntry(line, lines);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(file + ":" + first + ": " + e.getMessage());
      }
    }
    return reader;
  }

  private void readEntry(String firstLine, BufferedReader lines) throws IOException {
    String place = "on line " + lineNumber;
    String line = Spelling.BLANK.trimFrom(firstLine);
    if (line.isEmpty() || line.startsWith("#") || line.startsWith("!")) {
      return;
    }
    String entry = withContinuations(line, lines);
    checkArgument(entry.indexOf('\0') < 0, "this is not a text file in UTF-8 or UTF-16");
    // A host's entry is not parsed, since its escapes need not be valid.
    if (Setting.isOurs(Ascii.truncate(entry, Strays.MAX_KEY, ""))) {
      Properties one = new Properties();
      one.load(new StringReader(entry));
      for (String key : one.stringPropertyNames()) {
        if (Setting.isOurs(key)) {
          hostLines.follow(add(key, one.getProperty(key), place));
          return;
        }
      }
    }
    hostLines.check(entry, Spelling.BLANK.negate().indexIn(firstLine));
    if (!hasForeignKey && Character.isLetter(entry.charAt(0))) {
      String key = KEY_END.split(entry, 2)[0];
      Optional<String> meant = Strays.keyMeantBy(Setting.PREFIX + key);
      hasForeignKey = !meant.isPresent();
      if (meant.isPresent() && firstBare == null) {
        firstBare = lineNumber + ": " + HostLines.wouldBeIgnored(key, meant.get());
      }
    }
  }

  private String withContinuations(String firstLine, BufferedReader lines) throws IOException {
    StringBuilder entry = new StringBuilder(firstLine);
    for (String line = firstLine; continues(line) && (line = lines.readLine()) != null; ) {
      line = Spelling.BLANK.trimFrom(line);
      lineNumber++;
      checkArgument(
          !Strays.isEntry(line),
          "a backslash at the end of line %s swallows the setting below it; remove or double it",
          lineNumber - 1);
      entry.append('\n').append(line);
    }
    return entry.toString();
  }

  private static boolean continues(String line) {
    return (line.length() - 1 - CharMatcher.isNot('\\').lastIndexIn(line)) % 2 == 1;
  }

  private Setting<?> add(String key, String value, String place) {
    Setting<?> setting = Setting.named(key);
    String earlier = seenAt.put(setting, place);
    if (earlier != null) {
      throw new IllegalArgumentException(
          setting.key + " is given twice, " + earlier + " and " + place);
    }
    settings = settings.withText(setting, withoutComment(setting, value));
    return setting;
  }

  /** A comment may follow a value, unless it could hide a key or the rest of a list. */
  private static String withoutComment(Setting<?> setting, String value) {
    Matcher mark = COMMENT.matcher(value);
    if (!mark.find()) {
      return value;
    }
    String comment = value.substring(mark.end());
    boolean hides =
        Strays.keyInMarkup(comment).isPresent()
            || (setting.defaultValue instanceof Set
                && Iterables.any(
                    Values.items(comment),
                    item -> Strays.isCoinOrAddress(item) || Strays.isAlgorithms(item)));
    return hides ? value : value.substring(0, mark.start());
  }
}
