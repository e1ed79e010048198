package dev.coinpicker;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The selector that {@link CoinPicker#prepare} puts on one request. It plans when bitcoinj
 * completes the request, under the wallet's lock, so the request may still be edited until then.
 */
public final class PreparedSend implements CoinSelector {
  private static final Logger log = LoggerFactory.getLogger(PreparedSend.class);

  private final CoinPicker picker;
  private final Wallet wallet;
  private final SendRequest request;
  private final RequestSnapshot asPrepared;
  private final @Nullable CoinSelector appSelector;
  private final ImmutableList<Payment> upcoming;
  private final @Nullable Reservation reservation;
  private @Nullable FeeLoop loop;
  private volatile @Nullable Plan plan;

  private PreparedSend(
      CoinPicker picker,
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
  static PreparedSend of(
      CoinPicker picker, Wallet wallet, SendRequest request, @Nullable List<Payment> upcoming) {
    if (!(request.coinSelector instanceof PreparedSend)) {
      return new PreparedSend(
          picker,
          wallet,
          request,
          request.coinSelector,
          upcoming != null ? upcoming : ImmutableList.of(),
          null);
    }
    PreparedSend earlier = (PreparedSend) request.coinSelector;
    Reservation reservation = earlier.isFor(wallet, request) ? earlier.reservation : null;
    return new PreparedSend(
        picker,
        wallet,
        request,
        earlier.appSelector,
        upcoming != null ? upcoming : earlier.upcoming,
        reservation);
  }

  @SuppressWarnings("ReferenceEquality")
  boolean isFor(Wallet wallet, SendRequest request) {
    return this.wallet == wallet && this.request == request;
  }

  /** Returns the request to hand to {@code sendCoins}. */
  public SendRequest request() {
    return request;
  }

  /**
   * Returns the plan that the transaction was built from.
   *
   * @throws IllegalStateException if the request has not been completed
   */
  public Plan plan() {
    Plan completed = plan;
    if (completed == null || request.tx.getPurpose() != Transaction.Purpose.USER_PAYMENT) {
      throw new IllegalStateException(
          "The request has not been completed; use CoinPicker.preview to look ahead");
    }
    return completed;
  }

  /**
   * Prepares the transaction that {@link Plan#followUp()} describes, with this request's fee rate
   * and options. Send it after this one is committed. It spends the coins planned for it or, if
   * they are gone, is planned afresh.
   *
   * @throws IllegalStateException if this request has not been completed
   */
  public Optional<PreparedSend> followUp() {
    return plan().followUp().map(this::prepareFollowUp);
  }

  private PreparedSend prepareFollowUp(FollowUp followUp) {
    Transaction tx = new Transaction();
    for (int position : followUp.payments()) {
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
    PreparedSend prepared =
        new PreparedSend(
            picker,
            wallet,
            next,
            appSelector,
            ImmutableList.of(),
            new Reservation(wallet, request.tx, plan(), followUp));
    next.coinSelector = prepared;
    return prepared;
  }

  /** For bitcoinj to call. To ask for a balance, use {@link CoinPicker#selector} instead. */
  @Override
  public synchronized CoinSelection select(Coin target, List<TransactionOutput> candidates) {
    if (target.equals(BitcoinNetwork.MAX_MONEY) && !request.emptyWallet) {
      return new CoinSelection(
          PlainSelector.everything(
              eligibility(strategy(), new WalletKeys(wallet), candidates)
                  .sort(candidates, ImmutableList.of()),
              Requests.feeRate(request)));
    }
    FeeLoop running = loop;
    loop = null;
    if (running != null && running.continuesWith(target, candidates)) {
      return running.answer(target);
    }
    try {
      Requests.refuseIf(
          !request.emptyWallet && !target.equals(FeeLoop.firstTarget(request)),
          "This selector belongs to another request; call prepare for each one");
      Plan fresh = makePlan(withPreAdded(candidates));
      Requests.checkCanSign(wallet, request);
      FeeLoop started = new FeeLoop(request, fresh, candidates);
      log.debug("Selected {}", fresh);
      plan = fresh;
      loop = started;
      return started.answer(target);
    } catch (InsufficientMoneyException | RuntimeException e) {
      asPrepared.restorePreAdded();
      throw PreparedSend.<RuntimeException>rethrow(e);
    }
  }

  /** {@code completeTx} declares the checked exception, although {@code select} cannot. */
  @SuppressWarnings("unchecked")
  private static <E extends Exception> RuntimeException rethrow(Exception e) throws E {
    throw (E) e;
  }

  /** bitcoinj leaves pre-added inputs out of the candidates. */
  private List<TransactionOutput> withPreAdded(List<TransactionOutput> candidates) {
    return request.tx.getInputs().isEmpty() ? candidates : spendCandidates();
  }

  private List<TransactionOutput> spendCandidates() {
    return wallet.calculateAllSpendCandidates(
        true, request.missingSigsMode == Wallet.MissingSigsMode.THROW);
  }

  Plan preview() throws InsufficientMoneyException {
    AtomicReference<Plan> result = new AtomicReference<>();
    // The one public way to run under the wallet's lock, so that no block arrives halfway through.
    wallet.getBalance(
        (target, ignored) -> {
          try {
            result.set(makePlan(spendCandidates()));
          } catch (InsufficientMoneyException e) {
            throw PreparedSend.<RuntimeException>rethrow(e);
          }
          return new CoinSelection(ImmutableList.of());
        });
    return requireNonNull(result.get());
  }

  private Plan makePlan(List<TransactionOutput> signable) throws InsufficientMoneyException {
    Strategy strategy = strategy();
    WalletKeys keys = new WalletKeys(wallet);
    Payer payer = Requests.payer(request);
    Spend spend =
        Requests.spend(request, keys)
            .withHistory(PaymentHistory.of(wallet, keys))
            .withUpcoming(payer == Payer.SENDER ? upcoming : ImmutableList.of());
    List<TransactionOutput> candidates = signable.isEmpty() ? watchOnlyCoins() : signable;
    Pool pool =
        eligibility(strategy, keys, candidates).sort(candidates, Requests.preAdded(request));
    Planner planner = new Planner(strategy, pool, spend, payer, keys.secret());
    return reservation == null ? planner.plan() : reservation.plan(planner, pool);
  }

  /** By default bitcoinj offers only coins that it can sign, even when nothing is to be signed. */
  private List<TransactionOutput> watchOnlyCoins() {
    List<TransactionOutput> coins =
        new ArrayList<>(wallet.calculateAllSpendCandidates(true, false));
    coins.removeIf(output -> !output.isMine(wallet));
    Requests.refuseIf(
        !coins.isEmpty() && request.signInputs,
        "The wallet has no private keys for its coins; set signInputs to false");
    Requests.refuseIf(
        !coins.isEmpty() && !request.tx.getInputs().isEmpty(),
        "Pre-added inputs in a watch-only wallet need missingSigsMode USE_OP_ZERO");
    return coins;
  }

  private Strategy strategy() {
    // The first transaction has spent the must-spend coins.
    return picker.strategy(
        wallet,
        reservation == null
            ? Settings.NONE
            : Settings.NONE.with(Setting.MUST_SPEND, ImmutableSet.of()));
  }

  private Eligibility eligibility(
      Strategy strategy, WalletKeys keys, List<TransactionOutput> candidates) {
    Eligibility eligibility =
        new Eligibility(wallet, keys, strategy.settings, Requests.feeRate(request));
    if (appSelector != null) {
      eligibility.deferTo(appSelector, candidates);
    }
    if (reservation != null) {
      eligibility.expect(reservation.coins);
    }
    return eligibility;
  }
}
