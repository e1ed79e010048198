package dev.coinpicker.internal.sending;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.coinpicker.internal.bitcoinj.FeeLoop;
import dev.coinpicker.internal.bitcoinj.InputWriter;
import dev.coinpicker.internal.bitcoinj.RequestBackup;
import dev.coinpicker.internal.bitcoinj.WalletLock;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Draft;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.reading.Configurer;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.internal.reading.WalletUtxo;
import dev.coinpicker.internal.record.Terms;
import dev.coinpicker.internal.record.WalletRecord;
import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Utxo;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One request with its picker, from its preparation through bitcoinj's fee loop. */
public final class BoundRequest {
  private static final Logger log = LoggerFactory.getLogger(BoundRequest.class);

  private final Configurer picker;

  /** The pickers that have prepared the request, for all of which that one stands. */
  private final Set<Configurer> preparers;

  private final Wallet wallet;
  private final Progress progress;
  private final Order order;
  private final SendRequest request;
  private final Intent intent;
  private final @Nullable CoinSelector appSelector;
  private volatile RequestBackup asPrepared;
  private volatile boolean refused;
  private @Nullable FeeLoop loop;

  /** What passes on to whatever prepares the request again. */
  private static final class Progress {
    final Order order;
    final HeldPlan hold;
    volatile @Nullable ReviewedPlan plan;
    volatile @Nullable Terms terms;

    Progress(Order order, HeldPlan hold) {
      this.order = order;
      this.hold = hold;
    }
  }

  private BoundRequest(
      Configurer picker,
      Set<Configurer> preparers,
      Wallet wallet,
      Progress progress,
      Intent intent,
      @Nullable CoinSelector appSelector) {
    order = progress.order;
    request = order.request;
    Requests.checkReachable(wallet, request);
    this.picker = picker;
    this.preparers = preparers;
    this.wallet = wallet;
    this.progress = progress;
    this.intent = intent;
    this.appSelector = appSelector;
    asPrepared = new RequestBackup(request);
  }

  BoundRequest(
      Configurer picker,
      Wallet wallet,
      Order order,
      Intent intent,
      @Nullable CoinSelector appSelector) {
    this(
        picker,
        ImmutableSet.of(picker),
        wallet,
        new Progress(order, new HeldPlan(wallet)),
        intent,
        appSelector);
  }

  /** Binds to an ordinary request. */
  public static BoundRequest of(
      Configurer picker,
      Wallet wallet,
      SendRequest request,
      List<Payment> upcoming,
      @Nullable CoinSelector appSelector) {
    return new BoundRequest(picker, wallet, new Order(request), new Pay(upcoming), appSelector);
  }

  /**
   * Binds again, and keeps what the app chose before. Another picker takes the place of this one
   * only if it alone had prepared the request, and found no plan for the send. Where several had,
   * the newcomer may just be the last of them made anew.
   */
  public BoundRequest again(
      Configurer later, Wallet wallet, SendRequest request, @Nullable List<Payment> upcoming) {
    List<Payment> next = upcoming != null ? upcoming : upcoming();
    if (!isFor(wallet, request)) {
      return of(later, wallet, request, next, appSelector);
    }
    boolean known = preparers.contains(later);
    boolean afresh = refused && !known && preparers.size() == 1;
    return new BoundRequest(
        afresh ? later : known ? picker : later.after(picker, wallet),
        Sets.union(afresh ? ImmutableSet.<Configurer>of() : preparers, ImmutableSet.of(later))
            .immutableCopy(),
        wallet,
        progress,
        intent instanceof Pay ? new Pay(next) : intent,
        appSelector);
  }

  private List<Payment> upcoming() {
    return intent instanceof Pay ? ((Pay) intent).upcoming : ImmutableList.of();
  }

  @SuppressWarnings("ReferenceEquality")
  public boolean isFor(Wallet wallet, SendRequest request) {
    return this.wallet == wallet && this.request == request;
  }

  /** Takes in the edits made since the request was prepared, before bitcoinj can lose them. */
  public BoundRequest refresh() {
    Requests.checkReachable(wallet, request);
    asPrepared = new RequestBackup(request);
    return this;
  }

  /** The same right before bitcoinj completes it, which would refuse dust without a word. */
  public BoundRequest lastCheck() {
    Requests.checkNoDust(request);
    return refresh();
  }

  public SendRequest request() {
    return request;
  }

  public void setFee(Coin fee) {
    Order.checkFee("a fee", fee);
    editable().fee = fee;
  }

  public void setBearers(Set<Integer> outputs) {
    checkArgument(!outputs.isEmpty(), "no output is named to bear the fee");
    checkArgument(Collections.min(outputs) >= 0, "outputs are counted from 0, not %s", outputs);
    editable().bearers = outputs;
  }

  public void setWeight(TransactionOutPoint input, int weight) {
    editable().weights.put(new TransactionOutPoint(input.index(), input.hash()), weight);
  }

  private Order editable() {
    checkState(!isCompleted(), "The request has already been completed");
    return order;
  }

  private boolean isCompleted() {
    return progress.plan != null && request.tx.getPurpose() == Transaction.Purpose.USER_PAYMENT;
  }

  /** Returns the plan that the transaction was built from. */
  public ReviewedPlan plan() {
    checkState(isCompleted(), "The request has not been completed; use preview to look ahead");
    return requireNonNull(progress.plan);
  }

  public ReviewedPlan preview() {
    return WalletLock.holding(wallet, () -> refresh().review(snapshot(null), true).finish());
  }

  public ReviewedPlan hold(Duration duration) {
    checkArgument(
        !duration.isNegative() && !duration.isZero(),
        "a hold needs a positive duration, not %s",
        duration);
    return WalletLock.holding(
        wallet,
        () -> {
          Review review = refresh().review(snapshot(null), false);
          progress.hold.take(review.planned, review.job, order, duration);
          return review.finish();
        });
  }

  public void release() {
    progress.hold.release();
  }

  public Optional<BoundRequest> followUp() {
    CheckedPlan first = plan().checked;
    if (first.followUp == null) {
      return Optional.empty();
    }
    PayFollowUp second = new PayFollowUp(request.tx, first, requireNonNull(progress.terms));
    SendRequest next =
        PayFollowUp.request(
            request, Lists.transform(first.pick.next().get().payments(), upcoming()::get));
    return WalletLock.holding(
        wallet,
        () -> {
          progress.hold.handOver(second.expected());
          Progress handed = new Progress(new Order(next), progress.hold.next());
          return Optional.of(
              new BoundRequest(picker, preparers, wallet, handed, second, appSelector));
        });
  }

  /** Answers a round of the fee loop. */
  public synchronized CoinSelection select(Coin target, List<TransactionOutput> candidates) {
    FeeLoop running = loop;
    loop = null;
    if (running == null || !running.continuesWith(target, candidates)) {
      running = start(target, candidates);
    }
    loop = running;
    return running.answer(target);
  }

  /** Returns what a sweep would take if it had no limits. */
  public List<TransactionOutput> balance(List<TransactionOutput> candidates) {
    if (request.emptyWallet) {
      asPrepared.restorePreAdded();
    }
    WalletKeys keys = new WalletKeys(wallet);
    Snapshot snapshot =
        snapshot(
            keys,
            request.emptyWallet ? Requests.candidates(request, keys, candidates) : candidates);
    Predicate<Utxo> offered =
        appSelector == null ? null : AppSelector.everything(appSelector, snapshot, false)::contains;
    Pool pool = snapshot.pool(new Scope(ImmutableList.of(), offered, intent.expected()));
    return Lists.transform(
        PlainSelector.sweeper(snapshot, pool.forBalance(), order.feeRate()).spendable(),
        WalletUtxo::output);
  }

  /**
   * Writes a sweep into its request, whose output bitcoinj has just replaced.
   *
   * @param asked the output before that
   */
  public synchronized List<TransactionOutput> sweep(
      List<TransactionOutput> asked, List<TransactionOutput> candidates) {
    request.tx.clearOutputs();
    asked.forEach(request.tx::addOutput);
    return start(BitcoinNetwork.MAX_MONEY, candidates).answer(Coin.ZERO).outputs();
  }

  private FeeLoop start(Coin target, List<TransactionOutput> candidates) {
    FeeLoop started = new FeeLoop(request, candidates, target);
    boolean ours = started.isForItsRequest();
    asPrepared.restorePreAdded();
    Refusal.refuseIf(!ours, "This selector belongs to another request; call prepare for each one");
    Snapshot snapshot = snapshot(candidates);
    refused = true;
    Review review = review(snapshot, true);
    refused = false;
    ReviewedPlan plan = review.finish();
    Draft draft = plan.checked.draft;
    Requests.checkCanSign(request, snapshot.keys, draft.inputs);
    Blueprint blueprint =
        new Blueprint(order, intent, review.job, plan.checked, progress.hold.isInForce());
    started.steerTo(
        new InputWriter(wallet, request.tx, snapshot.settings, draft.inputs, WalletUtxo::ownOutput),
        blueprint.outputs,
        blueprint.usualChange);
    WalletRecord record = snapshot.keys.authors.record;
    record.sends.completed(blueprint.shape, blueprint.terms);
    progress.hold.completed(record, blueprint);
    Referee.watch(wallet);
    log.debug(
        "{} selected {} inputs for a fee of {} sat",
        plan.checked.algorithm(),
        draft.inputs.size(),
        draft.fee);
    progress.plan = plan;
    progress.terms = blueprint.terms;
    return started;
  }

  private Review review(Snapshot snapshot, boolean keepToHold) {
    Snapshot whole = snapshot.withForeign(order.foreign(snapshot.keys.authors));
    try {
      return AppSelector.planning(
          appSelector,
          snapshot,
          request,
          offered -> {
            Job job =
                intent.job(
                    whole,
                    order,
                    new Scope(Requests.preAdded(request), offered, intent.expected()));
            Planner planner = job.planner();
            CheckedPlan plan =
                progress.hold.planOr(() -> intent.plan(planner, job), planner, order, keepToHold);
            Review review = new Review(snapshot, order, job, plan);
            intent.review(review);
            return review;
          });
    } catch (Refusal.Shortage e) {
      boolean takesStrangers = snapshot.settings.get(Setting.MIN_DEPTH) == 0 || appSelector != null;
      throw takesStrangers && !wallet.isAcceptRiskyTransactions()
          ? e.withHint(
              "a pending payment that signals replacement stays unseen until it confirms, unless the wallet has setAcceptRiskyTransactions(true)")
          : e;
    }
  }

  private Snapshot snapshot(@Nullable List<TransactionOutput> offered) {
    WalletKeys keys = new WalletKeys(wallet);
    return snapshot(keys, Requests.candidates(request, keys, offered));
  }

  private Snapshot snapshot(WalletKeys keys, List<TransactionOutput> candidates) {
    Configuration config =
        picker.configure(
            wallet,
            settings ->
                intent.adjust(
                    // Parts of change on one address would hide nothing, and need not be the
                    // wallet's.
                    settings.get(Setting.TARGET_COINS) > 0
                            && ChangeOutput.chosen(request, keys).isPresent()
                        ? settings.with(Setting.TARGET_COINS, 0)
                        : settings));
    return new Snapshot(keys, config, candidates, progress.hold.ofOthers(keys.authors));
  }
}
