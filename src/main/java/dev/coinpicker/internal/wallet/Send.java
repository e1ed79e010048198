package dev.coinpicker.internal.wallet;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Draft;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.planning.Target;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Payment;
import java.util.List;
import java.util.Optional;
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

/** One request, from its preparation through bitcoinj's fee loop. */
public final class Send {
  private static final Logger log = LoggerFactory.getLogger(Send.class);

  private final Configurer picker;
  private final Wallet wallet;
  private final SendRequest request;
  private volatile RequestSnapshot asPrepared;
  private final @Nullable CoinSelector appSelector;
  private final ImmutableList<Payment> upcoming;
  private final @Nullable Reservation reservation;
  private @Nullable FeeLoop loop;
  private volatile @Nullable CheckedPlan plan;

  private Send(
      Configurer picker,
      Wallet wallet,
      SendRequest request,
      @Nullable CoinSelector appSelector,
      List<Payment> upcoming,
      @Nullable Reservation reservation) {
    Requests.checkReachable(wallet, request);
    upcoming.forEach(Requests::checkNotDust);
    this.picker = picker;
    this.wallet = wallet;
    this.request = request;
    this.appSelector = appSelector;
    this.upcoming = ImmutableList.copyOf(upcoming);
    this.reservation = reservation;
    asPrepared = new RequestSnapshot(request);
  }

  /** Binds to a request, keeping what an earlier {@code prepare} of it knew. */
  public static Send of(
      Configurer picker,
      Wallet wallet,
      SendRequest request,
      @Nullable List<Payment> upcoming,
      @Nullable Send earlier) {
    if (earlier == null) {
      return new Send(
          picker,
          wallet,
          request,
          request.coinSelector,
          upcoming != null ? upcoming : ImmutableList.of(),
          null);
    }

    Reservation reservation = earlier.isFor(wallet, request) ? earlier.reservation : null;
    return new Send(
        picker,
        wallet,
        request,
        earlier.appSelector,
        upcoming != null ? upcoming : earlier.upcoming,
        reservation);
  }

  @SuppressWarnings("ReferenceEquality")
  public boolean isFor(Wallet wallet, SendRequest request) {
    return this.wallet == wallet && this.request == request;
  }

  /** Takes in the edits made since the request was prepared, before bitcoinj can lose them. */
  public Send refresh() {
    Requests.checkReachable(wallet, request);
    asPrepared = new RequestSnapshot(request);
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
          "The request has not been completed; use CoinPicker.preview to look ahead");
    }
    return completed;
  }

  public Optional<Send> followUp() {
    return Optional.ofNullable(plan().followUp).map(this::prepareFollowUp);
  }

  private Send prepareFollowUp(Draft followUp) {
    Transaction tx = new Transaction();
    for (int position : plan().pick.next().get().payments()) {
      tx.addOutput(
          new TransactionOutput(
              tx, upcoming.get(position).amount(), upcoming.get(position).script()));
    }
    SendRequest next = SendRequest.forTx(tx);
    next.feePerKb = request.feePerKb;
    next.ensureMinRequiredFee = request.ensureMinRequiredFee;
    next.changeAddress = request.changeAddress;
    next.signInputs = request.signInputs;
    next.aesKey = request.aesKey;
    next.missingSigsMode = request.missingSigsMode;
    next.shuffleOutputs = request.shuffleOutputs;
    return new Send(
        picker,
        wallet,
        next,
        appSelector,
        ImmutableList.of(),
        new Reservation(wallet, request.tx, plan(), followUp));
  }

  public synchronized CoinSelection select(Coin target, List<TransactionOutput> candidates) {
    if (target.equals(BitcoinNetwork.MAX_MONEY)
        && (!request.emptyWallet || Caller.isBalanceQuery())) {
      Snapshot snapshot = snapshot(new WalletKeys(wallet), candidates);
      return PlainSelector.selection(
          PlainSelector.sweeper(
                  snapshot,
                  snapshot.pool(scope(snapshot, ImmutableList.of())),
                  Requests.feeRate(request))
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
    CheckedPlan fresh = makePlan(snapshot);
    Requests.checkCanSign(request, snapshot.keys, fresh.draft.inputs);
    FeeLoop started =
        new FeeLoop(
            request, fresh.draft, Inputs.sequence(request.tx), candidates, target, roundOneBytes);
    log.debug(
        "{} selected {} inputs for a fee of {} sat",
        fresh.algorithm(),
        fresh.draft.inputs.size(),
        fresh.draft.fee);
    plan = fresh;
    return started;
  }

  public CheckedPlan preview() {
    return Snapshot.underLock(wallet, () -> makePlan(snapshot(null)));
  }

  private CheckedPlan makePlan(Snapshot snapshot) {
    Target target = Requests.target(request, snapshot.keys, upcoming);
    Pool pool = snapshot.pool(scope(snapshot, Requests.preAdded(request)));
    Planner planner = snapshot.planner(pool, target);
    return reservation == null ? planner.plan() : reservation.plan(planner, pool);
  }

  private Snapshot snapshot(@Nullable List<TransactionOutput> offered) {
    WalletKeys keys = new WalletKeys(wallet);
    return snapshot(keys, Requests.candidates(request, keys, offered));
  }

  private Snapshot snapshot(WalletKeys keys, List<TransactionOutput> candidates) {
    // The first transaction has spent the must-spend coins.
    Settings forced =
        reservation == null
            ? Settings.NONE
            : Settings.NONE.with(Setting.MUST_SPEND, ImmutableSet.of());
    return new Snapshot(keys, picker.configure(wallet, forced), candidates);
  }

  private Scope scope(Snapshot snapshot, List<TransactionOutPoint> preAdded) {
    return new Scope(
        preAdded,
        snapshot.offeredBy(appSelector),
        reservation == null ? ImmutableList.of() : reservation.coins);
  }
}
