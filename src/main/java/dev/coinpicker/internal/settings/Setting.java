package dev.coinpicker.internal.settings;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import dev.coinpicker.OwnChange;
import dev.coinpicker.algorithm.Goal;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Units;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.TransactionOutPoint;

/** A setting's key, default and syntax. The constants are the complete list. */
public final class Setting<T> {
  public static final String PREFIX = "coinselection.";
  static final String NONE = "none";
  static final String UNSET = "unset";
  static final String NO_LIMIT = "no limit";
  private static final Map<String, Setting<?>> BY_KEY = new LinkedHashMap<>();
  private static final int UNLIMITED = Integer.MAX_VALUE;

  public static final Setting<String> ALGORITHM = define("algorithm", "auto", Catalog::resolve);
  public static final Setting<Goal> GOAL = define("goal", Goal.COST, Values.oneOf(Goal.values()));
  public static final Setting<Optional<Long>> SEED = optional("seed", Values::whole);
  public static final Setting<Integer> SEARCH_BUDGET =
      define("search-budget", 100_000, Values.atLeast(1));
  public static final Setting<Optional<FeeRate>> LONG_TERM_RATE =
      optional("long-term-rate", Units::parseFeeRate);
  public static final Setting<Optional<Integer>> MAX_CONSOLIDATION =
      optional("max-consolidation", Values::consolidation);
  public static final Setting<BigDecimal> CONSOLIDATION_SHARE =
      fraction("consolidation-share", "0.005");
  public static final Setting<Integer> TARGET_COINS =
      define("target-coins", 0, Values.between(0, 1000));
  public static final Setting<Coin> AUTO_MIN_CHANGE = amount("auto.min-change", Coin.ZERO);

  public static final Setting<Set<TransactionOutPoint>> FROZEN = set("frozen", Values::outPoint);
  public static final Setting<Set<TransactionOutPoint>> MUST_SPEND =
      set("must-spend", Values::outPoint);
  public static final Setting<Boolean> ADD_INPUTS = define("add-inputs", true, Values::flag);
  public static final Setting<Set<Address>> EXCLUDED_ADDRESSES =
      set("excluded-addresses", Values::address);
  public static final Setting<Coin> IGNORE_UNSOLICITED_BELOW =
      amount("ignore-unsolicited-below", Coin.ZERO);

  public static final Setting<Integer> MIN_DEPTH = define("min-depth", 1, Values.atLeast(0));
  public static final Setting<OwnChange> OWN_CHANGE =
      define("own-change", OwnChange.BROADCAST, Values.oneOf(OwnChange.values()));
  public static final Setting<Boolean> PREFER_CONFIRMED =
      define("prefer-confirmed", true, Values::flag);
  public static final Setting<Integer> CHAIN_LIMIT =
      define("chain-limit", 25, Values.between(1, 1000));
  public static final Setting<Boolean> PAY_FOR_PARENTS =
      define("pay-for-parents", true, Values::flag);

  public static final Setting<Boolean> REPLACEABLE = define("replaceable", false, Values::flag);
  public static final Setting<Boolean> ANTI_FEE_SNIPING =
      define("anti-fee-sniping", false, Values::flag);

  public static final Setting<Boolean> GROUP_BY_ADDRESS =
      define("group-by-address", false, Values::flag);
  public static final Setting<Boolean> AVOID_MIXED_TYPES =
      define("avoid-mixed-types", false, Values::flag);

  public static final Setting<Integer> MAX_INPUTS =
      define("max-inputs", UNLIMITED, Values.atLeast(1));
  public static final Setting<Integer> MAX_SIZE = define("max-size", 100_000, Values::vsize);
  public static final Setting<Coin> MAX_FEE = amount("max-fee", Coin.COIN.divide(10));
  public static final Setting<FeeRate> MAX_FEE_RATE =
      define("max-fee-rate", FeeRate.ofSatPerVb(10_000), Units::parseFeeRate);

  public static final Setting<Integer> IMPROVE_MAX_INPUTS =
      define("random-improve.max-inputs", UNLIMITED, Values.atLeast(1));
  public static final Setting<Integer> KNAPSACK_ITERATIONS =
      define("knapsack.iterations", 100, Values.atLeast(1));
  public static final Setting<Coin> BNB_MIN_CHANGE =
      amount("branch-and-bound.min-change", Coin.ZERO);
  public static final Setting<BigDecimal> GAMMA = fraction("optimization.gamma", "0.5");
  public static final Setting<Coin> OPTIMIZATION_MIN_CHANGE =
      amount("optimization.min-change", Coin.ZERO);
  public static final Setting<Coin> MAX_OVERPAYMENT =
      amount("knapsack-leverage.max-overpayment", BitcoinNetwork.MAX_MONEY);
  public static final Setting<BigDecimal> LAMBDA = fraction("strategic.lambda", "0.5");
  public static final Setting<Integer> POPULATION =
      define("greedy-genetic.population", 30, Values.between(2, 100_000));
  public static final Setting<Integer> ROUNDS =
      define("greedy-genetic.rounds", 30, Values.atLeast(1));
  public static final Setting<BigDecimal> CROSSOVER_RATE =
      fraction("greedy-genetic.crossover-rate", "0.8");
  public static final Setting<BigDecimal> MUTATION_RATE =
      fraction("greedy-genetic.mutation-rate", "0.1");
  public static final Setting<Set<String>> LEAST_WASTE_ALGORITHMS =
      define(
          "least-waste.algorithms",
          ImmutableSet.of("branch-and-bound", "knapsack", "coin-grinder", "random-draw"),
          Values::rivals);

  /**
   * How each limit spells "no limit" in digits. Every release reads these, and they mean what the
   * words do. A leading zero tells a count from the same number given by a builder's method.
   */
  private static final ImmutableMap<Setting<?>, String> CEILINGS =
      ImmutableMap.<Setting<?>, String>builder()
          .put(MAX_FEE, "21000000 BTC")
          .put(MAX_FEE_RATE, "1000 BTC/kvB")
          .put(MAX_SIZE, "0100000")
          .put(MAX_INPUTS, "0" + UNLIMITED)
          .put(MAX_CONSOLIDATION, "0" + UNLIMITED)
          .put(IMPROVE_MAX_INPUTS, "0" + UNLIMITED)
          .buildOrThrow();

  public final String key;
  public final T defaultValue;
  private final Function<String, T> parser;

  private Setting(String key, T defaultValue, Function<String, T> parser) {
    this.key = key;
    this.defaultValue = defaultValue;
    this.parser = parser;
  }

  private static <T> Setting<T> define(String name, T defaultValue, Function<String, T> parser) {
    Setting<T> setting = new Setting<>(PREFIX + name, defaultValue, parser);
    BY_KEY.put(setting.key, setting);
    return setting;
  }

  private static <T> Setting<Optional<T>> optional(String name, Function<String, T> parser) {
    return define(
        name,
        Optional.empty(),
        text -> Spelling.isOneOf(text, UNSET) ? Optional.empty() : Optional.of(parser.apply(text)));
  }

  private static <T> Setting<Set<T>> set(String name, Function<String, T> element) {
    return define(
        name,
        ImmutableSet.of(),
        text -> Values.setOf(element).apply(Spelling.isOneOf(text, NONE) ? "" : text));
  }

  private static Setting<Coin> amount(String name, Coin defaultValue) {
    return define(name, defaultValue, Units::parseAmount);
  }

  private static Setting<BigDecimal> fraction(String name, String defaultValue) {
    return define(name, new BigDecimal(defaultValue), Values::fraction);
  }

  public static Set<String> keys() {
    return BY_KEY.keySet();
  }

  /** Returns whether the key is in our namespace rather than the host app's. */
  static boolean isOurs(String key) {
    return Spelling.fold(key).startsWith(PREFIX);
  }

  /** Finds a setting by its key, with or without the prefix. */
  public static Setting<?> named(String key) {
    return requireNonNull(
        BY_KEY.get(Spelling.choose(isOurs(key) ? key : PREFIX + key, keys(), "setting")));
  }

  public T parse(String text) {
    try {
      return parser.apply(
          saysNoLimit(text)
              ? requireNonNull(CEILINGS.get(this))
              : CharMatcher.whitespace().trimFrom(text));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(key + ": " + e.getMessage(), e);
    }
  }

  /**
   * Returns what a wallet file stores for a value, or nothing if the key is to be removed. The
   * releases that may open the file know none of the words.
   *
   * @throws IllegalArgumentException if the value is not valid
   */
  public Optional<String> storedText(String text) {
    if (saysNothing(text)) {
      return Optional.empty();
    }
    T value = parse(text);
    if (saysNoLimit(text)) {
      return value.equals(defaultValue)
          ? Optional.empty()
          : Optional.ofNullable(CEILINGS.get(this));
    }
    return Spelling.isOneOf(text, NONE, UNSET)
        ? Optional.empty()
        : Optional.of(CharMatcher.whitespace().trimAndCollapseFrom(text, ' '));
  }

  /** Returns whether the text leaves a bound to the other sources, and to the default. */
  boolean saysNothing(String text) {
    return (equals(CONSOLIDATION_SHARE) || equals(MAX_CONSOLIDATION))
        && Spelling.isOneOf(text, UNSET);
  }

  boolean saysNoLimit(String text) {
    String ceiling = CEILINGS.get(this);
    return ceiling != null
        && (Spelling.isOneOf(text, NO_LIMIT, "unlimited", ceiling)
            || (Spelling.isOneOf(text, NONE) && !equals(MAX_CONSOLIDATION)));
  }

  /** The size is never without a limit: its ceiling is what nodes relay. */
  boolean isNoLimit(Object value) {
    return CEILINGS.containsKey(this) && !equals(MAX_SIZE) && value.equals(parse(NO_LIMIT));
  }
}
