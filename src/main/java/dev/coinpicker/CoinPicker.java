package dev.coinpicker;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Joiner;
import com.google.common.collect.Collections2;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import dev.coinpicker.ActiveSetting.Source;
import dev.coinpicker.algorithm.Goal;
import dev.coinpicker.internal.bitcoinj.WalletLock;
import dev.coinpicker.internal.planning.Payer;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Target;
import dev.coinpicker.internal.reading.Authorship;
import dev.coinpicker.internal.reading.Configurer;
import dev.coinpicker.internal.reading.Unpaid;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.internal.record.Claim;
import dev.coinpicker.internal.sending.Amendments;
import dev.coinpicker.internal.sending.BoundRequest;
import dev.coinpicker.internal.sending.Bypass;
import dev.coinpicker.internal.sending.Referee;
import dev.coinpicker.internal.sending.ReviewedPlan;
import dev.coinpicker.internal.settings.Catalog;
import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.internal.settings.Provenance;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.internal.settings.SettingsReader;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Function;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletProtobufSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Selects coins for bitcoinj wallets. Immutable, and safe to share across threads and wallets.
 *
 * <pre>{@code
 * CoinPicker picker = CoinPicker.from(properties);
 * picker.prepare(wallet, request);
 * wallet.sendCoins(request);
 * }</pre>
 *
 * <p>A send or preview that cannot be planned throws {@link InsufficientMoneyException} or its
 * subclass {@link UnavailableMoneyException}, {@link TooLargeException}, {@link FeeCapException} or
 * {@link UnsupportedRequestException}, and changes nothing.
 */
public final class CoinPicker {
  final Configurer settings;

  private CoinPicker(Builder builder) {
    settings =
        new Configurer(
            builder.fromFile,
            builder.fromCode.adding(Setting.FROZEN, builder.frozen),
            builder.custom,
            WalletSettings::storedIn,
            builder.parent);
  }

  /**
   * Returns a picker configured by the {@code coinselection.*} keys. Other keys are ignored.
   *
   * @throws SettingsException if a key is unknown or a value is not valid
   */
  public static CoinPicker from(Properties properties) {
    return builder().load(properties).build();
  }

  /**
   * Returns a picker configured by a properties file in UTF-8 or UTF-16.
   *
   * @throws SettingsException naming the line of an unknown key, a repeated key or a bad value
   */
  public static CoinPicker from(Path file) throws IOException {
    return builder().load(file).build();
  }

  /** Starts from the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the names of the built-in algorithms. */
  public static List<String> algorithms() {
    return Catalog.names();
  }

  /** Starts from this picker's settings, for instance to vary them for one payment. */
  public Builder toBuilder() {
    Builder builder = new Builder();
    builder.fromFile = settings.loaded;
    builder.fromCode = settings.fromCode;
    builder.custom = settings.custom;
    builder.parent = settings;
    return builder;
  }

  /**
   * Returns the configured algorithm's standard name. A wallet's stored settings may override it.
   */
  public String algorithm() {
    return settings.withoutWallet().name;
  }

  /**
   * Returns every setting as this picker would apply it to a wallet. Frozen coins and excluded
   * addresses appear once for each source that adds some.
   *
   * @throws SettingsException if the wallet's stored settings cannot be read
   */
  public List<ActiveSetting> settingsFor(Wallet wallet) {
    Settings inForce = settings.configure(wallet).settings;
    Map<Source, Settings> sources =
        ImmutableMap.of(
            Source.BUILDER,
            settings.fromCode,
            Source.WALLET_FILE,
            WalletSettings.storedIn(wallet),
            Source.LOADED,
            settings.loaded,
            Source.WALLET_FACTORY,
            Settings.NONE.guardedBy(Configurer.factoryGuards(wallet)));
    ImmutableList.Builder<ActiveSetting> all = ImmutableList.builder();
    for (String key : Setting.keys()) {
      Provenance.of(Setting.named(key), inForce, sources, Source.DEFAULT)
          .forEach((source, text) -> all.add(new ActiveSetting(key, text, source)));
    }
    return all.build();
  }

  /**
   * Sets {@code request.coinSelector}. A selector that is already there, such as the one from
   * {@code allowUnconfirmed()}, goes on deciding which coins are eligible. So call that first:
   * afterwards it would replace this selector.
   *
   * <p>A request that is prepared already keeps what was chosen for it, such as its coins and
   * guards. Only if a single picker had prepared it, and found no plan for its send, does another
   * start afresh.
   */
  public PreparedSend prepare(Wallet wallet, SendRequest request) {
    return new PreparedSend(bind(wallet, request, null));
  }

  /**
   * Prepares a request, telling look-ahead algorithms which payments come after it, the next first.
   */
  public PreparedSend prepare(Wallet wallet, SendRequest request, List<Payment> upcoming) {
    return new PreparedSend(bind(wallet, request, upcoming));
  }

  private BoundRequest bind(Wallet wallet, SendRequest request, @Nullable List<Payment> upcoming) {
    return Refusals.undeclared(
        () -> {
          CoinSelector present = request.coinSelector;
          if (present instanceof PreparedSend) {
            return ((PreparedSend) present).send.again(settings, wallet, request, upcoming);
          }
          Refusal.refuseIf(
              present instanceof StockSelector, "The request has been left to bitcoinj by bypass");
          List<Payment> next = upcoming == null ? ImmutableList.of() : upcoming;
          // Here the request is known, so a plain selector's picker can do all of its work.
          return present instanceof ReusableSelector
              ? BoundRequest.of(
                  settings.after(((ReusableSelector) present).picker, wallet),
                  wallet,
                  request,
                  next,
                  null)
              : BoundRequest.of(settings, wallet, request, next, present);
        });
  }

  /** Readies a request for a factory wallet's {@code completeTx}. */
  void prepareUnlessPrepared(Wallet wallet, SendRequest request) {
    CoinSelector present = request.coinSelector;
    if (!(present instanceof StockSelector)) {
      boolean prepared =
          present instanceof PreparedSend && ((PreparedSend) present).send.isFor(wallet, request);
      Refusals.undeclared(
          (prepared ? (PreparedSend) present : prepare(wallet, request)).send::lastCheck);
    }
  }

  /**
   * Leaves one request to stock bitcoinj, for a transaction that a picker would refuse, such as one
   * without outputs or a double spend made by hand. Frozen, excluded and held coins stay out of it.
   * No other setting applies, not even the limits on the fee. Set any selector of your own first.
   *
   * @throws UnsupportedRequestException if the request has been prepared
   */
  public void bypass(Wallet wallet, SendRequest request) {
    CoinSelector present = request.coinSelector;
    if (present instanceof PreparedSend) {
      throw new UnsupportedRequestException(
          "The request has been prepared; set its coinSelector to null to give up what was chosen for it");
    }
    request.coinSelector = new StockSelector(new Bypass(settings, wallet, request, present));
  }

  /**
   * Returns what sending would do, as long as wallet and request stay as they are. Needs no
   * password.
   */
  public Plan preview(Wallet wallet, SendRequest request) throws InsufficientMoneyException {
    return new Plan(Refusals.translating(bind(wallet, request, null)::preview));
  }

  /** Previews a request with the payments that come after it. */
  public Plan preview(Wallet wallet, SendRequest request, List<Payment> upcoming)
      throws InsufficientMoneyException {
    return new Plan(Refusals.translating(bind(wallet, request, upcoming)::preview));
  }

  /**
   * Prepares the replacement of a pending payment by the same one at a higher rate. It repeats the
   * request: the fee comes from the change and then from further confirmed coins, but a sweep
   * shrinks, and a send of named coins gets no other. To take the increase from the recipients, set
   * {@code recipientsPayFees} on the request. Once it is committed, the wallet treats the original
   * as dead unless that confirms after all.
   *
   * @throws UnsupportedRequestException if the transaction has confirmed, is not the wallet's own,
   *     pays the rate already, or has descendants that pay somebody
   */
  public PreparedSend bumpFee(Wallet wallet, Transaction pendingTx, FeeRate feeRate) {
    return prepared(wallet, sends -> sends.bump(pendingTx, ImmutableList.of(), feeRate));
  }

  /**
   * Prepares the replacement of a pending payment by one that also makes these payments, at this
   * rate or the least that nodes accept. {@link Plan#saving()} is what that saves over a separate
   * send. <b>An earlier version may still confirm instead</b>, so keep each version and ask {@link
   * #unpaid}.
   *
   * @throws UnsupportedRequestException if the transaction has confirmed, is not the wallet's own,
   *     or has descendants that pay somebody
   */
  public PreparedSend addPayments(
      Wallet wallet, Transaction pendingTx, List<Payment> payments, FeeRate feeRate) {
    checkArgument(!payments.isEmpty(), "there is no payment to add");
    return prepared(wallet, sends -> sends.bump(pendingTx, payments, feeRate));
  }

  /**
   * Returns the payments of one version of a send that the version which confirmed did not make,
   * and nothing while none has confirmed. If a block has ruled out every version, it returns them
   * all; after a replay it may know that only once a block has spent the send's first coin. A
   * reorganisation can change the answer, so wait for the depth that you trust before you pay
   * again.
   *
   * @throws UnsupportedRequestException if the transaction is not known to be the wallet's own, or
   *     the wallet lacks its first coin, as it may after a replay
   */
  public List<Payment> unpaid(Wallet wallet, Transaction tx) {
    return Refusals.undeclared(() -> WalletLock.holding(wallet, () -> Unpaid.of(wallet, tx)));
  }

  /**
   * Gives up a pending transaction of the wallet that nodes have refused or dropped. Its coins come
   * back, and so does the version that it replaced. <b>A transaction that was broadcast can still
   * confirm</b>, and the wallet is right if it does.
   *
   * @throws UnsupportedRequestException if the transaction is not pending, spends none of the
   *     wallet's coins, or has a descendant that pays somebody or an output that is guarded
   */
  public void abandon(Wallet wallet, Transaction pendingTx) {
    Refusals.undeclared(() -> new Amendments(settings, wallet).abandon(pendingTx));
  }

  /**
   * Returns the holds that are in force, those saved before a restart included, soonest expiry
   * first.
   */
  public List<Hold> holds(Wallet wallet) {
    // A held replacement may be committed next, and then its original has to go.
    Referee.watch(wallet);
    Collection<Claim> claims =
        Refusals.undeclared(() -> WalletLock.holding(wallet, () -> new Authorship(wallet).holds()));
    return ImmutableList.sortedCopyOf(
        Comparator.comparing(Hold::expiry),
        Collections2.transform(claims, claim -> new Hold(wallet, claim)));
  }

  /**
   * Prepares a small replacement of a pending payment that pays the wallet itself, at this rate or
   * the least that nodes accept. <b>The original may still confirm instead.</b>
   *
   * @throws UnsupportedRequestException if the transaction has confirmed, is not the wallet's own,
   *     or has descendants that pay somebody
   */
  public PreparedSend cancel(Wallet wallet, Transaction pendingTx, FeeRate feeRate) {
    return prepared(wallet, sends -> sends.cancel(pendingTx, feeRate));
  }

  /**
   * Prepares a child that lifts a pending transaction to a rate, adding coins if its output is too
   * small. If it has such a child already, the new one replaces it.
   *
   * @throws UnsupportedRequestException if the transaction has confirmed, is at the rate already,
   *     has no unspent output of the wallet, or has a fee that the wallet cannot know
   */
  public PreparedSend speedUp(Wallet wallet, Transaction pendingTx, FeeRate feeRate) {
    return prepared(wallet, sends -> sends.speedUp(pendingTx, feeRate, null));
  }

  /** Prepares such a child for an incoming payment, given the fee that it pays. */
  public PreparedSend speedUp(
      Wallet wallet, Transaction pendingTx, FeeRate feeRate, Coin pendingFee) {
    return prepared(wallet, sends -> sends.speedUp(pendingTx, feeRate, requireNonNull(pendingFee)));
  }

  /**
   * Prepares the merging of confirmed coins that are cheaper to spend at this rate than later, the
   * smallest first, for at most this fee. {@link Plan#saving()} is what it is expected to save; if
   * that is nothing, its preview and send throw {@link UnsupportedRequestException}.
   */
  public PreparedSend consolidate(Wallet wallet, FeeRate feeRate, Coin feeBudget) {
    return prepared(wallet, sends -> sends.consolidate(feeRate, feeBudget));
  }

  private PreparedSend prepared(Wallet wallet, Function<Amendments, BoundRequest> make) {
    return new PreparedSend(
        Refusals.undeclared(() -> make.apply(new Amendments(settings, wallet))));
  }

  /**
   * Plans without a wallet, as a simulator does. Every coin counts as eligible, so the settings on
   * coin control and confirmations do not apply. The inputs come in the order picked, so shuffle
   * them if you build a transaction from them.
   */
  public Plan plan(Collection<? extends Utxo> coins, Spend spend)
      throws InsufficientMoneyException {
    Configuration config = settings.withoutWallet();
    Target target = new Target(spend, Payer.SENDER, 1).inPickedOrder();
    return new Plan(
        ReviewedPlan.of(
            Refusals.translating(
                () ->
                    new Planner(config, Pool.of(coins), target, WalletKeys.processSecret())
                        .plan())));
  }

  /**
   * Returns a reusable, thread-safe selector for code that only accepts an instance, and for {@code
   * wallet.getBalance(selector)}. Give it the rate of the requests it will serve. It leaves fee and
   * change to bitcoinj, so prefer {@link #prepare}, which can also pay without change.
   */
  public CoinSelector selector(Wallet wallet, FeeRate feeRate) {
    return new ReusableSelector(settings, requireNonNull(wallet), requireNonNull(feeRate));
  }

  /**
   * Returns a factory for {@code WalletAppKit.setWalletFactory} and {@code Wallet.loadFromFile}. It
   * makes a {@link CoinPickerWallet} with this picker.
   */
  public WalletProtobufSerializer.WalletFactory walletFactory() {
    return (network, keys) -> new CoinPickerWallet(network, keys, this);
  }

  /**
   * Configures a picker. Each method matches the setting of the same name and throws {@link
   * SettingsException} at once for a bad value. What is set here overrides a wallet's stored
   * settings, and those override what is loaded; but no picker can loosen a wallet's own guards.
   */
  public static final class Builder {
    private Settings fromFile = Settings.NONE;
    private Settings fromCode = Settings.NONE;
    private final List<TransactionOutPoint> frozen = new ArrayList<>();
    private @Nullable Algorithm custom;
    private @Nullable Configurer parent;

    private Builder() {}

    /** Reads the {@code coinselection.*} keys. */
    public Builder load(Properties properties) {
      fromFile =
          fromFile.overriddenBy(SettingsException.checking(() -> SettingsReader.read(properties)));
      return this;
    }

    /** Reads the {@code coinselection.*} keys of a file. */
    public Builder load(Path file) throws IOException {
      try {
        fromFile = fromFile.overriddenBy(SettingsReader.read(file));
      } catch (IllegalArgumentException e) {
        throw new SettingsException(String.valueOf(e.getMessage()));
      }
      return this;
    }

    /** Sets any setting from text. The {@code coinselection.} prefix may be left off. */
    public Builder set(String key, String value) {
      return parse(SettingsException.checking(() -> Setting.named(key)), value);
    }

    /** Chooses one of {@link CoinPicker#algorithms()}. */
    public Builder algorithm(String name) {
      return parse(Setting.ALGORITHM, name);
    }

    /** Plugs in your own algorithm, under the name that plans will show. */
    public Builder algorithm(String name, Algorithm algorithm) {
      custom = requireNonNull(algorithm);
      fromCode = fromCode.with(Setting.ALGORITHM, name);
      return this;
    }

    /** Sets what {@code auto} puts first. */
    public Builder goal(Goal goal) {
      return parse(Setting.GOAL, goal);
    }

    /** Makes random algorithms repeatable, and predictable to whoever knows the seed. */
    public Builder seed(long seed) {
      return parse(Setting.SEED, seed);
    }

    /** Sets the steps after which a search returns the best it has found. */
    public Builder searchBudget(int steps) {
      return parse(Setting.SEARCH_BUDGET, steps);
    }

    /** Sets the rate at which coins are expected to be spent later, instead of learning it. */
    public Builder longTermRate(FeeRate rate) {
      return parse(Setting.LONG_TERM_RATE, rate);
    }

    /** Bounds the inputs that {@code auto} adds when fees are low; 0 turns that off. */
    public Builder maxConsolidation(int inputs) {
      return parse(Setting.MAX_CONSOLIDATION, inputs);
    }

    /** Bounds the fee that {@code auto} adds when fees are low, as a fraction of the payment. */
    public Builder consolidationShare(BigDecimal fraction) {
      return parse(Setting.CONSOLIDATION_SHARE, fraction.toPlainString());
    }

    /** Splits large change while the wallet has fewer coins than this; 0 turns that off. */
    public Builder targetCoins(int coins) {
      return parse(Setting.TARGET_COINS, coins);
    }

    /** Adds a coin that is never spent. */
    public Builder freeze(TransactionOutPoint coin) {
      return freeze(ImmutableList.of(coin));
    }

    /** Adds coins that are never spent. */
    public Builder freeze(Collection<TransactionOutPoint> coins) {
      frozen.addAll(WalletSettings.detached(coins));
      return this;
    }

    /** Adds a coin that must be spent. Once it is gone, sends with this picker are refused. */
    public Builder mustSpend(TransactionOutPoint coin) {
      fromCode =
          fromCode.adding(
              Setting.MUST_SPEND,
              SettingsException.checking(() -> Setting.MUST_SPEND.parse(coin.toString())));
      return this;
    }

    /** Sets whether coins may be added to the must-spend and pre-added ones. */
    public Builder addInputs(boolean add) {
      return parse(Setting.ADD_INPUTS, add);
    }

    /** Spends all these coins and no others, in payments and sweeps alike. */
    public Builder spendOnly(Collection<TransactionOutPoint> coins) {
      return parse(Setting.MUST_SPEND, Joiner.on(',').join(coins)).addInputs(false);
    }

    /** Adds an address whose coins are never spent. */
    public Builder excludeAddress(Address address) {
      return parse(Setting.EXCLUDED_ADDRESSES, address);
    }

    /** Leaves out coins below this value that somebody else sent. */
    public Builder ignoreUnsolicitedBelow(Coin value) {
      return parse(Setting.IGNORE_UNSOLICITED_BELOW, value.value + " sat");
    }

    /** Sets the confirmations that a coin needs, the wallet's own change aside. */
    public Builder minDepth(int confirmations) {
      return parse(Setting.MIN_DEPTH, confirmations);
    }

    /** Sets when own change may be spent before it has the minimum depth. */
    public Builder ownChange(OwnChange rule) {
      return parse(Setting.OWN_CHANGE, rule);
    }

    /** Sets whether eligible unconfirmed coins are spent only if the confirmed ones cannot pay. */
    public Builder preferConfirmed(boolean prefer) {
      return parse(Setting.PREFER_CONFIRMED, prefer);
    }

    /** Sets how many pending transactions may depend on each other. */
    public Builder chainLimit(int transactions) {
      return parse(Setting.CHAIN_LIMIT, transactions);
    }

    /** Sets whether a payment lifts its own low-fee pending parents to the requested rate. */
    public Builder payForParents(boolean pay) {
      return parse(Setting.PAY_FOR_PARENTS, pay);
    }

    /**
     * Sets whether sends signal that they may be replaced. A bitcoinj recipient then sees them only
     * once they confirm.
     */
    public Builder replaceable(boolean signal) {
      return parse(Setting.REPLACEABLE, signal);
    }

    /** Sets whether a send without a lock time gets the height of the last block seen. */
    public Builder antiFeeSniping(boolean lock) {
      return parse(Setting.ANTI_FEE_SNIPING, lock);
    }

    /** Sets whether the coins of an address are spent together. */
    public Builder groupByAddress(boolean group) {
      return parse(Setting.GROUP_BY_ADDRESS, group);
    }

    /** Sets whether to spend one script type only where one can pay. */
    public Builder avoidMixedTypes(boolean avoid) {
      return parse(Setting.AVOID_MIXED_TYPES, avoid);
    }

    /** Limits the number of inputs. */
    public Builder maxInputs(int inputs) {
      return parse(Setting.MAX_INPUTS, inputs);
    }

    /** Limits the transaction's size in vB. */
    public Builder maxSize(int vsize) {
      return parse(Setting.MAX_SIZE, vsize);
    }

    /** Limits the fee. */
    public Builder maxFee(Coin fee) {
      return parse(Setting.MAX_FEE, fee.value + " sat");
    }

    /** Limits the fee over the size, including what is paid for parents. */
    public Builder maxFeeRate(FeeRate rate) {
      return parse(Setting.MAX_FEE_RATE, rate);
    }

    /** Returns the picker. */
    public CoinPicker build() {
      return new CoinPicker(this);
    }

    /** Typed values go through their text too, so that code and files obey the same checks. */
    private Builder parse(Setting<?> setting, Object value) {
      fromCode =
          fromCode
              .overriddenBy(
                  SettingsException.checking(
                      () -> Settings.NONE.withText(setting, value.toString())))
              .flattened();
      if (setting.equals(Setting.ALGORITHM)) {
        custom = null;
      }
      return this;
    }
  }
}
