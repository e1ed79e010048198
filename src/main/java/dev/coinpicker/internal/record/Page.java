package dev.coinpicker.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.hash.Hashing;
import dev.coinpicker.internal.bitcoinj.Tag;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.bitcoinj.wallet.Wallet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lines of fields in a wallet tag. Each line ends in its own checksum, so damage loses only the
 * lines that it touches. The first line gives the format and counts the others.
 */
final class Page {
  private static final Logger log = LoggerFactory.getLogger(Page.class);
  private static final String FORMAT = "coinpicker 2";
  private static final String EMPTY_LIST = "-";

  private final Tag tag;
  private volatile boolean damaged;

  Page(String name) {
    tag = new Tag(name);
  }

  /** Returns whether some of what is stored could not be read. Writing drops that part. */
  boolean isDamaged() {
    return damaged;
  }

  /** Returns the entries that are whole, if the tag has changed since it was read or written. */
  <T> Optional<List<T>> readIfChanged(Wallet wallet, Function<Iterator<String>, T> parser) {
    return tag.readIfChanged(wallet).map(bytes -> read(new String(bytes, UTF_8), parser));
  }

  private <T> List<T> read(String text, Function<Iterator<String>, T> parser) {
    List<String> lines = Splitter.on('\n').splitToList(text);
    List<T> entries = new ArrayList<>();
    boolean otherFormat = isWhole(lines.get(0)) && !lines.get(0).startsWith(FORMAT + " ");
    for (String line : lines.subList(1, otherFormat ? 1 : lines.size())) {
      try {
        if (isWhole(line)) {
          entries.add(parser.apply(Splitter.on(' ').split(body(line)).iterator()));
        }
      } catch (RuntimeException e) {
        log.debug("A line of the record is not understood", e);
      }
    }
    damaged = entries.size() != lines.size() - 1 || !lines.get(0).equals(header(entries.size()));
    if (damaged) {
      log.warn(
          "CoinPicker's record in the wallet file is damaged or newer; {} entries are whole",
          entries.size());
    }
    return entries;
  }

  void write(Wallet wallet, Collection<String> lines) {
    damaged = false;
    tag.write(
        wallet,
        Joiner.on('\n')
            .join(Iterables.concat(ImmutableList.of(header(lines.size())), lines))
            .getBytes(UTF_8));
  }

  /** Returns a line of these fields. None may hold a space. */
  static String line(Iterable<?> fields) {
    return sealed(Joiner.on(' ').join(Iterables.transform(fields, Page::field)));
  }

  private static Object field(Object value) {
    if (!(value instanceof Collection)) {
      return value;
    }
    Collection<?> items = (Collection<?>) value;
    return items.isEmpty() ? EMPTY_LIST : Joiner.on(',').join(items);
  }

  static <T> List<T> list(String field, Function<String, T> parser) {
    return field.equals(EMPTY_LIST)
        ? ImmutableList.of()
        : ImmutableList.copyOf(Iterables.transform(Splitter.on(',').split(field), parser::apply));
  }

  private static String header(int count) {
    return sealed(FORMAT + " " + count);
  }

  private static String sealed(String body) {
    return body + " " + Hashing.crc32().hashString(body, UTF_8);
  }

  private static String body(String line) {
    return line.substring(0, Math.max(0, line.lastIndexOf(' ')));
  }

  private static boolean isWhole(String line) {
    return line.equals(sealed(body(line)));
  }
}
