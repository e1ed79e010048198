package dev.coinpicker.internal.settings;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Follows the lines of a file that are not ours, and throws for one that is meant for us. That can
 * depend on what is above it: a section, a YAML parent, or one of our lists.
 */
final class HostLines {
  private static final CharMatcher ASSIGNS = CharMatcher.anyOf("=:{");

  /** The open blocks, innermost first. A section has an indent below that of any line. */
  private final Deque<Block> blocks = new ArrayDeque<>();

  private boolean blockIsEmpty;
  private boolean listSeen;
  private @Nullable Setting<?> above;

  void follow(Setting<?> setting) {
    above = setting;
    listSeen |= holdsCoinsOrAddresses(setting);
    blockIsEmpty = false;
  }

  static boolean holdsCoinsOrAddresses(Setting<?> setting) {
    return setting.equals(Setting.FROZEN)
        || setting.equals(Setting.MUST_SPEND)
        || setting.equals(Setting.EXCLUDED_ADDRESSES);
  }

  /** Takes a trimmed line that is neither blank nor a comment of the properties format. */
  void check(String line, int indent) {
    if (line.startsWith(";") || line.startsWith("//") || line.startsWith("<!--")) {
      return;
    }
    // The first line below a parent belongs to it even if the indent was lost.
    int depth = blockIsEmpty && !blocks.isEmpty() ? Math.max(indent, top().indent + 1) : indent;
    while (!blocks.isEmpty() && top().indent >= depth) {
      blocks.pop();
    }
    checkNotAnItem(line);
    above = null;
    blockIsEmpty = false;

    if (line.startsWith("[") && line.indexOf(']') > 0) {
      blocks.clear();
      blocks.push(new Block(-1, line.substring(0, line.indexOf(']'))));
      return;
    }
    int end = ASSIGNS.indexIn(line);
    String key = end < 0 ? line : line.substring(0, end);
    String value = end < 0 ? "" : line.substring(end + 1).trim();
    String path = blocks.isEmpty() ? key : top().path + "." + key;
    checkKey(line, key, path, value);
    if (value.isEmpty() || value.equals("{") || value.startsWith("#")) {
      blocks.push(new Block(indent, path));
      blockIsEmpty = Strays.resemblesPrefix(key);
    }
  }

  private Block top() {
    return blocks.element();
  }

  private void checkNotAnItem(String line) {
    boolean inHostsList = above == null && !blocks.isEmpty() && top().indent >= 0;
    checkArgument(
        !(listSeen && !inHostsList && Strays.isCoinOrAddress(line))
            && !(Setting.LEAST_WASTE_ALGORITHMS.equals(above) && Strays.isAlgorithms(line)),
        "%s is cut off from its list; end each line of a list but the last with ',\\'",
        Spelling.quote(line));
  }

  private static void checkKey(String line, String key, String path, String value) {
    refuse(key, Strays.keyMeantBy(key));
    refuse(key, Strays.keyMeantBy(path));
    // A space also ends a key.
    int space = CharMatcher.whitespace().indexIn(key);
    if (space > 0) {
      refuse(key.substring(0, space), Strays.keyMeantBy(key.substring(0, space)));
    }
    if (line.startsWith("{") || line.startsWith("<") || Strays.resemblesPrefix(key)) {
      refuse(key, Strays.keyInMarkup(line));
    }
    checkNothingGluedTo(value);
  }

  /** Quotes no value: one of the host's may be a secret. */
  static void refuse(String written, Optional<String> meant) {
    if (meant.isPresent()) {
      throw new IllegalArgumentException(wouldBeIgnored(written, meant.get()));
    }
  }

  static String wouldBeIgnored(String written, String meant) {
    return Spelling.quote(written.trim())
        + " would be ignored; did you mean '"
        + meant
        + "'? Write the whole key, as in a properties file";
  }

  static void checkNothingGluedTo(String value) {
    Optional<String> glued = Strays.keyGluedTo(value);
    if (glued.isPresent()) {
      throw new IllegalArgumentException(
          glued.get() + " has become part of another key's value; give it a line of its own");
    }
  }

  private static final class Block {
    final int indent;
    final String path;

    Block(int indent, String path) {
      this.indent = indent;
      this.path = Ascii.truncate(path, Strays.MAX_KEY, "");
    }
  }
}
