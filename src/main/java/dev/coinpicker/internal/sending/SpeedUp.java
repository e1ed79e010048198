package dev.coinpicker.internal.sending;

import static dev.coinpicker.internal.planning.Refusal.refuseIf;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.mempool.Standing;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.Authorship;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.reading.WalletUtxo;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lifts a pending transaction to a rate with a child that spends one of its outputs, or by bumping
 * such a child.
 */
final class SpeedUp implements Intent {
  private static final Logger log = LoggerFactory.getLogger(SpeedUp.class);

  private final Sha256Hash id;
  private final @Nullable Coin givenFee;
  private @Nullable Bump ofChild;

  SpeedUp(Sha256Hash id, @Nullable Coin givenFee) {
    if (givenFee != null) {
      Order.checkFee("a fee", givenFee);
    }
    this.id = id;
    this.givenFee = givenFee;
  }

  /** Returns the order, after the checks that do not depend on the other coins. */
  Order order(Snapshot snapshot, FeeRate rate) {
    Transaction parent = snapshot.undisputed(id);
    Snapshot known = withFee(snapshot);
    checkLifts(known, rate);
    Optional<Original> child = replaceableChild(known);
    if (child.isPresent()) {
      ofChild = new Bump(child.get(), ImmutableList.of());
      return ofChild.order(child.get(), rate);
    }
    anchor(snapshot);
    // Only version 3 may spend version 3; any other parent takes bitcoinj's usual child.
    return new Order(Requests.at(rate, parent.getVersion() == 3 ? 3 : 1));
  }

  /** Returns the first descendant that is on record as paying nobody, and can be replaced. */
  private Optional<Original> replaceableChild(Snapshot snapshot) {
    for (Sha256Hash member : snapshot.mempool.eviction(ImmutableList.of(id)).ids) {
      Transaction tx = snapshot.pending(member);
      if (!member.equals(id)
          && snapshot
              .keys
              .authors
              .recorded(tx)
              .filter(terms -> terms.payments(tx).isEmpty())
              .isPresent()) {
        try {
          return Optional.of(new Original(snapshot, member));
        } catch (Refusal.Unsupported stays) {
          log.debug("A further child is needed: {}", stays.getMessage());
        }
      }
    }
    return Optional.empty();
  }

  /** The child signals replacement, so that older nodes too let the next one take its place. */
  @Override
  public Settings adjust(Settings settings) {
    return (ofChild == null ? settings : ofChild.adjust(settings))
        .with(Setting.PAY_FOR_PARENTS, true)
        .with(Setting.REPLACEABLE, true);
  }

  @Override
  public Job job(Snapshot snapshot, Order order, Scope scope) {
    Snapshot known = withFee(snapshot);
    checkLifts(known, order.feeRate());
    if (ofChild != null) {
      return ofChild.job(known, order, scope);
    }
    List<TransactionOutPoint> named =
        Utxos.concat(
            Requests.preAdded(order.request), ImmutableList.of(Utxos.outPoint(anchor(snapshot))));
    return new Job(known, known.pool(scope.naming(named)), Requests.toSelf(order, snapshot.keys));
  }

  @Override
  public void review(Review review) {
    Authorship authors = review.now.keys.authors;
    Transaction parent = review.now.pending(id);
    Coin sent = authors.isOwn(parent) ? Review.sum(authors.payments(parent)) : Coin.ZERO;
    review.atStake(
        sent.isPositive() ? sent : Coin.valueOf(Utxos.value(ownOutputs(review.now, id))),
        "is sped up");
    review.paysFor(id);
  }

  private Snapshot withFee(Snapshot snapshot) {
    Coin known = snapshot.keys.authors.fee(snapshot.undisputed(id));
    refuseIf(
        snapshot.mempool.standing(id) == Standing.TIME_LOCKED,
        id + " has not reached its lock time");
    refuseIf(
        known != null && givenFee != null && !known.equals(givenFee),
        id + " pays a fee of " + known + " sat, not " + givenFee);
    Coin fee = known != null ? known : givenFee;
    if (fee == null) {
      throw new Refusal.Unsupported(
          "The wallet cannot know the fee of "
              + id
              + ", which spends somebody else's coins; give that fee");
    }
    return snapshot.payingFor(id, fee);
  }

  private List<WalletUtxo> ownOutputs(Snapshot snapshot, Sha256Hash of) {
    List<TransactionOutput> own =
        Utxos.filter(
            requireNonNull(snapshot.wallet.getTransaction(of)).getOutputs(),
            output -> output.isMine(snapshot.wallet));
    return Lists.transform(own, output -> new WalletUtxo(output, snapshot.keys));
  }

  /**
   * Returns its largest unspent output or, if the wallet has spent them all, that of a descendant.
   */
  private Utxo anchor(Snapshot snapshot) {
    List<Utxo> family = new ArrayList<>();
    snapshot
        .mempool
        .eviction(ImmutableList.of(id))
        .ids
        .forEach(member -> family.addAll(ownOutputs(snapshot, member)));
    List<Utxo> unspent =
        Utxos.filter(
            family,
            coin ->
                !snapshot.mempool.spends(Utxos.outPoint(coin))
                    && snapshot.mempool.standing(coin.txId()).compareTo(Standing.FOREIGN) <= 0);
    refuseIf(
        unspent.isEmpty(),
        "The wallet has spent its outputs of " + id + "; bump the child instead");
    // If all are guarded, naming one brings the refusal that says why.
    return Collections.min(
        unspent,
        Comparator.comparing((Utxo coin) -> snapshot.guards.against(coin) != null)
            .thenComparing(coin -> !coin.txId().equals(id))
            .thenComparing(Utxos.LARGEST_FIRST));
  }

  private void checkLifts(Snapshot snapshot, FeeRate rate) {
    List<WalletUtxo> own = ownOutputs(snapshot, id);
    refuseIf(
        own.isEmpty(), id + " has no output of this wallet for a child to spend; bump it instead");
    refuseIf(snapshot.feeOwed(own, rate) == 0, id + " is at " + rate + " or more already");
  }
}
