package dev.coinpicker.internal.sending;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.coinpicker.internal.planning.Refusal.refuseIf;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.bitcoinj.RequestTerms;
import dev.coinpicker.internal.mempool.Standing;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.planning.Utxos;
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
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;
import org.jspecify.annotations.Nullable;

/** Lifts a pending transaction to a rate with a child that spends one of its outputs. */
final class SpeedUp implements Intent {
  private final Sha256Hash id;
  private final @Nullable Coin givenFee;

  SpeedUp(Sha256Hash id, @Nullable Coin givenFee) {
    checkArgument(
        givenFee == null
            || (!givenFee.isNegative() && !givenFee.isGreaterThan(BitcoinNetwork.MAX_MONEY)),
        "a fee must be between 0 and 21 million BTC, not %s sat",
        givenFee);
    this.id = id;
    this.givenFee = givenFee;
  }

  /** Returns the request, after the checks that do not depend on the other coins. */
  SendRequest request(Snapshot snapshot, FeeRate rate) {
    Transaction parent = snapshot.pending(id);
    checkLifts(withFee(snapshot), rate);
    anchor(snapshot);
    // Only version 3 may spend version 3; any other parent takes bitcoinj's usual child.
    return Requests.at(rate, parent.getVersion() == 3 ? 3 : 1);
  }

  @Override
  public Settings adjust(Settings settings) {
    return settings.with(Setting.PAY_FOR_PARENTS, true);
  }

  @Override
  public Planner planner(Snapshot snapshot, SendRequest request, Scope scope) {
    Snapshot known = withFee(snapshot);
    checkLifts(known, RequestTerms.feeRate(request));
    Utxo anchor = anchor(snapshot);
    Pool pool =
        known.pool(
            scope.naming(
                Utxos.concat(
                    Requests.preAdded(request), ImmutableList.of(Utxos.outPoint(anchor)))));
    return known.planner(pool, Requests.toSelf(request, snapshot.keys));
  }

  private Snapshot withFee(Snapshot snapshot) {
    Coin known = snapshot.keys.fee(snapshot.pending(id));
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
