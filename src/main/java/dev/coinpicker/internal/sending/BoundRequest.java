package dev.coinpicker.internal.sending;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.bitcoinj.Caller;
import dev.coinpicker.internal.bitcoinj.DustOutput;
import dev.coinpicker.internal.bitcoinj.FeeLoop;
import dev.coinpicker.internal.bitcoinj.InputWriter;
import dev.coinpicker.internal.bitcoinj.RequestBackup;
import dev.coinpicker.internal.bitcoinj.RequestTerms;
import dev.coinpicker.internal.bitcoinj.WalletLock;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.reading.Configurer;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.internal.reading.WalletUtxo;
import dev.coinpicker.model.Payment;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One request, from its preparation through bitcoinj's fee loop. */
public final class BoundRequest {
  private static final Logger log = LoggerFactory.getLogger(BoundRequest.class);

  private final Configurer picker;
  private final Wallet wallet;
  private final SendRequest request;
  private final Intent intent;
  private final @Nullable CoinSelector appSelector;
  private final HeldPlan hold;
  private volatile RequestBackup asPrepared;
  private volatile @Nullable CheckedPlan plan;
  private @Nullable CoinSelector installed;
  private @Nullable FeeLoop loop;

  BoundRequest(
      Configurer picker,
      Wallet wallet,
      SendRequest request,
      Intent intent,
      @Nullable CoinSelector appSelector,
      HeldPlan hold) {
    Requests.checkReachable(wallet, request);
    this.picker = picker;
    this.wallet = wallet;
    this.request = request;
    this.intent = intent;
    this.appSelector = appSelector;
    this.hold = hold;
    asPrepared = new RequestBackup(request);
  }

  /** Binds to a request, keeping what an earlier {@code prepare} of it knew. */
  public static BoundRequest of(
      Configurer picker,
      Wallet wallet,
      SendRequest request,
      @Nullable List<Payment> upcoming,
      @Nullable BoundRequest earlier) {
    Intent pay =
        new Pay(
            upcoming != null
                ? upcoming
                : earlier != null ? earlier.upcoming() : ImmutableList.of());
    if (earlier == null || !earlier.isFor(wallet, request)) {
      return new BoundRequest(
          picker,
          wallet,
          request,
          pay,
          earlier == null ? request.coinSelector : earlier.appSelector,
          new HeldPlan(wallet));
    }
    return new BoundRequest(
        picker,
        wallet,
        request,
        earlier.intent instanceof Pay ? pay : earlier.intent,
        earlier.appSelector,
        earlier.hold);
  }

  private List<Payment> upcoming() {
    return intent instanceof Pay ? ((Pay) intent).upcoming : ImmutableList.of();
  }

  @SuppressWarnings("ReferenceEquality")
  public boolean isFor(Wallet wallet, SendRequest request) {
    return this.wallet == wallet && this.request == request;
  }

  /** Puts the selector that stands for this send on its request. */
  public void install(CoinSelector selector) {
    installed = selector;
    request.coinSelector = selector;
    DustOutput.mask(request, selector);
  }

  /** Takes in the edits made since the request was prepared, before bitcoinj can lose them. */
  public BoundRequest refresh() {
    Requests.checkReachable(wallet, request);
    if (installed != null) {
      DustOutput.mask(request, installed);
    }
    asPrepared = new RequestBackup(request);
    return this;
  }

  public SendRequest request() {
    return request;
  }

  /** Returns the plan that the transaction was built from. */
  public CheckedPlan plan() {
    CheckedPlan completed = plan;
    if (completed == null || request.tx.getPurpose() != Transaction.Purpose.USER_PAYMENT) {
      throw new IllegalStateException(
          "The request has not been completed; use preview to look ahead");
    }
    return completed;
  }

  public CheckedPlan preview() {
    return WalletLock.holding(wallet, () -> refresh().makePlan(snapshot(null), true));
  }

  public CheckedPlan hold(Duration duration) {
    checkArgument(
        !duration.isNegative() && !duration.isZero(),
        "a hold needs a positive duration, not %s",
        duration);
    return WalletLock.holding(
        wallet,
        () -> {
          Snapshot snapshot = refresh().snapshot(null);
          CheckedPlan held = makePlan(snapshot, false);
          hold.take(held, intent.undone(snapshot), request, duration);
          return held;
        });
  }

  public void release() {
    hold.release();
  }

  public Optional<BoundRequest> followUp() {
    CheckedPlan first = plan();
    if (first.followUp == null) {
      return Optional.empty();
    }
    PayFollowUp second = new PayFollowUp(wallet, request.tx, first);
    SendRequest next =
        PayFollowUp.request(
            request, Lists.transform(first.pick.next().get().payments(), upcoming()::get));
    return WalletLock.holding(
        wallet,
        () -> {
          hold.handOver(second.expected());
          return Optional.of(
              new BoundRequest(picker, wallet, next, second, appSelector, hold.next()));
        });
  }

  public synchronized CoinSelection select(Coin target, List<TransactionOutput> candidates) {
    if (target.equals(BitcoinNetwork.MAX_MONEY)
        && (!request.emptyWallet || Caller.isBalanceQuery())) {
      Snapshot snapshot = snapshot(new WalletKeys(wallet), candidates);
      Pool pool = snapshot.pool(scope(snapshot).naming(ImmutableList.of()));
      return PlainSelector.selection(
          PlainSelector.sweeper(snapshot, pool.forBalance(), RequestTerms.feeRate(request))
              .spendable());
    }
    FeeLoop running = loop;
    loop = null;
    if (running == null || !running.continuesWith(target, candidates)) {
      running = start(target, candidates);
    }
    loop = running;
    return running.answer(target);
  }

  private FeeLoop start(Coin target, List<TransactionOutput> candidates) {
    boolean ours = request.emptyWallet || target.equals(FeeLoop.firstTarget(request));
    int roundOneBytes = FeeLoop.bytes(request.tx);
    asPrepared.restorePreAdded();
    Refusal.refuseIf(!ours, "This selector belongs to another request; call prepare for each one");
    Snapshot snapshot = snapshot(candidates);
    CheckedPlan fresh = makePlan(snapshot, true);
    Requests.checkCanSign(request, snapshot.keys, fresh.draft.inputs);
    DustOutput.unmask(request.tx);
    InputWriter inputs =
        new InputWriter(request.tx, snapshot.settings, wallet.getLastBlockSeenHeight());
    FeeLoop started =
        new FeeLoop(
            request,
            fresh.draft,
            Lists.transform(fresh.draft.inputs, WalletUtxo::output),
            inputs,
            candidates,
            target,
            roundOneBytes);
    intent.completing(wallet);
    log.debug(
        "{} selected {} inputs for a fee of {} sat",
        fresh.algorithm(),
        fresh.draft.inputs.size(),
        fresh.draft.fee);
    plan = fresh;
    return started;
  }

  private CheckedPlan makePlan(Snapshot snapshot, boolean keepToHold) {
    Planner planner = intent.planner(snapshot, request, scope(snapshot));
    return hold.planOr(() -> intent.plan(planner, snapshot), planner, request, keepToHold);
  }

  private Snapshot snapshot(@Nullable List<TransactionOutput> offered) {
    WalletKeys keys = new WalletKeys(wallet);
    return snapshot(keys, Requests.candidates(request, keys, offered));
  }

  private Snapshot snapshot(WalletKeys keys, List<TransactionOutput> candidates) {
    return new Snapshot(
        keys, picker.configure(wallet, intent::adjust), candidates, hold.ofOthers());
  }

  private Scope scope(Snapshot snapshot) {
    return new Scope(
        Requests.preAdded(request), snapshot.offeredBy(appSelector), intent.expected());
  }
}
