package dev.coinpicker.internal.wallet;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Draft;
import dev.coinpicker.internal.planning.Payer;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import java.util.ArrayList;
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
  private final RequestSnapshot asPrepared;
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
    if (target.equals(BitcoinNetwork.MAX_MONEY) && !request.emptyWallet) {
      return new CoinSelection(
          PlainSelector.everything(
              pool(snapshot(), candidates, ImmutableList.of()), Requests.feeRate(request)));
    }
    FeeLoop running = loop;
    loop = null;
    if (running != null && running.continuesWith(target, candidates)) {
      return running.answer(target);
    }
    try {
      Refusal.refuseIf(
          !request.emptyWallet && !target.equals(FeeLoop.firstTarget(request)),
          "This selector belongs to another request; call prepare for each one");
      CheckedPlan fresh = makePlan(withPreAdded(candidates));
      Requests.checkCanSign(wallet, request);
      FeeLoop started = new FeeLoop(request, fresh.draft, candidates);
      log.debug(
          "{} selected {} inputs for a fee of {} sat",
          fresh.algorithm(),
          fresh.draft.inputs.size(),
          fresh.draft.fee);
      plan = fresh;
      loop = started;
      return started.answer(target);
    } catch (RuntimeException e) {
      asPrepared.restorePreAdded();
      throw e;
    }
  }

  /** bitcoinj leaves pre-added inputs out of the candidates. */
  private List<TransactionOutput> withPreAdded(List<TransactionOutput> candidates) {
    return request.tx.getInputs().isEmpty() ? candidates : spendCandidates();
  }

  private List<TransactionOutput> spendCandidates() {
    return wallet.calculateAllSpendCandidates(
        true, request.missingSigsMode == Wallet.MissingSigsMode.THROW);
  }

  public CheckedPlan preview() {
    return Snapshot.underLock(wallet, () -> makePlan(spendCandidates()));
  }

  private CheckedPlan makePlan(List<TransactionOutput> signable) {
    Snapshot snapshot = snapshot();
    Payer payer = Requests.payer(request);
    Spend spend =
        Requests.spend(request, snapshot.keys)
            .withUpcoming(payer == Payer.SENDER ? upcoming : ImmutableList.of());
    Pool pool =
        pool(
            snapshot, signable.isEmpty() ? watchOnlyCoins() : signable, Requests.preAdded(request));
    Planner planner = snapshot.planner(pool, spend, payer);
    return reservation == null ? planner.plan() : reservation.plan(planner, pool);
  }

  /** By default bitcoinj offers only coins that it can sign, even when nothing is to be signed. */
  private List<TransactionOutput> watchOnlyCoins() {
    List<TransactionOutput> coins =
        new ArrayList<>(wallet.calculateAllSpendCandidates(true, false));
    coins.removeIf(output -> !output.isMine(wallet));
    Refusal.refuseIf(
        !coins.isEmpty() && request.signInputs,
        "The wallet has no private keys for its coins; set signInputs to false");
    Refusal.refuseIf(
        !coins.isEmpty() && !request.tx.getInputs().isEmpty(),
        "Pre-added inputs in a watch-only wallet need missingSigsMode USE_OP_ZERO");
    return coins;
  }

  private Snapshot snapshot() {
    // The first transaction has spent the must-spend coins.
    return new Snapshot(
        wallet,
        picker.configure(
            wallet,
            reservation == null
                ? Settings.NONE
                : Settings.NONE.with(Setting.MUST_SPEND, ImmutableSet.of())));
  }

  private Pool pool(
      Snapshot snapshot, List<TransactionOutput> candidates, List<TransactionOutPoint> preAdded) {
    return snapshot.pool(
        candidates,
        Requests.feeRate(request),
        appSelector,
        preAdded,
        reservation == null ? ImmutableList.of() : reservation.coins);
  }
}
