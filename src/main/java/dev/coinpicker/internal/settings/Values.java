package dev.coinpicker.internal.settings;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.coinpicker.internal.settings.Spelling.quote;
import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.primitives.Longs;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.AddressParser;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.base.exceptions.AddressFormatException;
import org.bitcoinj.core.TransactionOutPoint;

/**
 * Parsers for the values of settings. Each throws {@link IllegalArgumentException} with a reason.
 */
final class Values {
  /** Far above any real value. Decimals and Base58 take quadratic time. */
  private static final int MAX_LENGTH = 1000;

  private static final Pattern OUTPOINT = Pattern.compile("([0-9a-fA-F]{64}):([0-9]{1,9})");
  private static final Pattern DECIMAL = Pattern.compile("[0-9]+|[0-9]*\\.[0-9]+");
  private static final Splitter LIST =
      Splitter.on(CharMatcher.anyOf(",;").or(CharMatcher.whitespace())).omitEmptyStrings();

  private Values() {}

  private static String bounded(String text) {
    checkArgument(
        text.length() <= MAX_LENGTH, "%s is longer than %s characters", quote(text), MAX_LENGTH);
    return text;
  }

  static long whole(String text) {
    Long value = Longs.tryParse(bounded(text));
    if (value == null) {
      throw new IllegalArgumentException(quote(text) + " is not a whole number in plain digits");
    }
    return value;
  }

  static Function<String, Integer> between(int min, int max) {
    return text -> {
      long value = whole(text);
      checkArgument(
          value >= min && value <= max,
          "%s is not from %s to %s; the nearest valid value is %s",
          value,
          min,
          max,
          value < min ? min : max);
      return (int) value;
    };
  }

  static Function<String, Integer> atLeast(int min) {
    return between(min, Integer.MAX_VALUE);
  }

  static int consolidation(String text) {
    checkArgument(
        !Spelling.isOneOf(text, Setting.NONE), "'none' could mean 0 or 'no limit'; write which");
    return atLeast(0).apply(text);
  }

  static int vsize(String text) {
    return between(100, 100_000).apply(text.replaceFirst("(?i) ?vb(ytes?)?$", ""));
  }

  static BigDecimal fraction(String text) {
    checkArgument(
        DECIMAL.matcher(bounded(text)).matches()
            && new BigDecimal(text).compareTo(BigDecimal.ONE) <= 0,
        "%s is not a number from 0 to 1, such as 0.5",
        quote(text));
    return new BigDecimal(text);
  }

  static boolean flag(String text) {
    List<String> words = Arrays.asList("true", "false", "yes", "no", "on", "off");
    return words.indexOf(Spelling.choose(text, words, "value")) % 2 == 0;
  }

  /** Takes the constants themselves, since a shrinker hides them from reflection. */
  static <E extends Enum<E>> Function<String, E> oneOf(E[] constants) {
    Map<String, E> byName =
        Maps.uniqueIndex(
            Arrays.asList(constants), constant -> constant.name().toLowerCase(Locale.ROOT));
    return text -> requireNonNull(byName.get(Spelling.choose(text, byName.keySet(), "value")));
  }

  static <T> Function<String, Set<T>> setOf(Function<String, T> element) {
    return text -> ListedSet.copyOf(Iterables.transform(items(text), element::apply));
  }

  static Iterable<String> items(String list) {
    return LIST.split(list);
  }

  static Set<String> rivals(String text) {
    Set<String> names = setOf(Catalog::resolve).apply(text);
    checkArgument(
        !names.isEmpty() && !names.contains("least-waste"),
        "list one or more algorithms other than least-waste");
    return names;
  }

  static TransactionOutPoint outPoint(String text) {
    Matcher matcher = OUTPOINT.matcher(text);
    checkArgument(
        matcher.matches(), "%s is not a coin; write it as <64 hex digits>:<index>", quote(text));
    return new TransactionOutPoint(
        Long.parseLong(matcher.group(2)),
        Sha256Hash.wrap(matcher.group(1).toLowerCase(Locale.ROOT)));
  }

  static Address address(String text) {
    try {
      return AddressParser.getDefault().parseAddress(bounded(text));
    } catch (AddressFormatException e) {
      throw new IllegalArgumentException(quote(text) + " is not a valid address", e);
    }
  }
}
