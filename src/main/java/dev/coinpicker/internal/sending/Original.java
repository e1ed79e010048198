package dev.coinpicker.internal.sending;

import static dev.coinpicker.internal.planning.Refusal.refuseIf;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.coinpicker.LeftOut;
import dev.coinpicker.internal.bitcoinj.DoubleSpends;
import dev.coinpicker.internal.bitcoinj.Retirement;
import dev.coinpicker.internal.mempool.Eviction;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.Authorship;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.reading.WalletUtxo;
import dev.coinpicker.internal.record.Terms;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.FeeRate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;

/** A pending transaction of the wallet's own that can safely be replaced, as of one snapshot. */
final class Original {
  final Transaction tx;
  final Sha256Hash id;
  final Terms terms;
  final boolean recorded;
  final Coin fee;

  /** All its inputs, and those of them that are the wallet's. */
  final Set<TransactionOutPoint> outPoints;

  final List<WalletUtxo> inputs = new ArrayList<>();
  final Eviction eviction;

  /** The wallet's coins that would cease to exist with it. */
  final List<TransactionOutPoint> undone;

  /** The wallet as if it had not been sent. */
  final Snapshot before;

  /** Refuses, with the reason, a transaction that cannot be replaced. */
  Original(Snapshot snapshot, Sha256Hash id) {
    Authorship authors = snapshot.keys.authors;
    refuseIf(
        snapshot.wallet.getUTXOProvider() != null,
        "A wallet with a UTXOProvider cannot keep track of a replacement");
    this.id = id;
    tx = snapshot.undisputed(id);
    terms = authors.terms(tx);
    recorded = authors.recorded(tx).isPresent();
    authors.claimed(tx).values().forEach(coin -> inputs.add(new WalletUtxo(coin, snapshot.keys)));
    refuseIf(
        inputs.isEmpty() || inputs.size() + terms.foreign.size() < tx.getInputs().size(),
        id + " is not this wallet's to replace: it spends somebody else's coins");
    refuseIf(
        !authors.isOwn(tx),
        id
            + " claims this wallet's coins, but has no record here and no signature that verifies; replace it where it was made");
    fee = requireNonNull(authors.fee(tx));
    outPoints = DoubleSpends.inputs(tx);
    eviction = snapshot.mempool.eviction(ImmutableList.of(id));
    undone = undone(snapshot, id, "Replacing", descendant -> true);
    before = snapshot.without(eviction, inputs);
  }

  /**
   * Returns the coins that go with a transaction, or refuses if a payment or a guard would too.
   *
   * @param counts tells the descendants whose payments must not be undone
   */
  static List<TransactionOutPoint> undone(
      Snapshot snapshot, Sha256Hash id, String doing, Predicate<Transaction> counts) {
    Authorship authors = snapshot.keys.authors;
    String complaint = doing + " " + id + " would undo ";
    List<Transaction> family =
        ImmutableList.copyOf(
            Iterables.transform(
                snapshot.mempool.eviction(ImmutableList.of(id)).ids, snapshot::pending));
    refuseIf(
        !Retirement.canRetire(snapshot.wallet, family),
        doing
            + " "
            + id
            + " needs the wallet to follow its risk analyzer; use setRiskAnalyzer instead of overriding isTransactionRisky");
    List<TransactionOutPoint> coins = new ArrayList<>();
    for (Transaction evicted : family) {
      Sha256Hash member = evicted.getTxId();
      refuseIf(
          !member.equals(id)
              && counts.test(evicted)
              && !(authors.funded(evicted) && authors.payments(evicted).isEmpty()),
          complaint
              + "the payment "
              + member
              + ", which descends from it; bump, speed up or abandon that one instead");
      for (TransactionOutput output : evicted.getOutputs()) {
        if (output.isAvailableForSpending() && output.isMine(snapshot.wallet)) {
          WalletUtxo coin = new WalletUtxo(output, snapshot.keys);
          // Its money would move to a coin that the guard does not know.
          LeftOut.Reason guard = snapshot.guards.against(coin);
          if (guard != null) {
            throw new Refusal.Unsupported(
                complaint + Utxos.outPoint(coin) + ", which is " + guard.description());
          }
          coins.add(Utxos.outPoint(coin));
        }
      }
    }
    return coins;
  }

  /** What could be replaced once can be replaced again. */
  static Settings signalling(Settings settings, boolean signals) {
    return signals ? settings.with(Setting.REPLACEABLE, true) : settings;
  }

  List<TransactionOutput> payments() {
    return Lists.transform(terms.payments(tx), tx::getOutput);
  }

  List<TransactionOutput> changes() {
    return Lists.transform(terms.changes(tx), tx::getOutput);
  }

  /** Returns where its change went, unless that key is being retired. */
  List<Address> changeAddresses() {
    Wallet wallet = before.wallet;
    boolean rotating =
        changes().stream()
            .map(before.keys.authors::key)
            .anyMatch(key -> key != null && wallet.isKeyRotating(key));
    return rotating
        ? ImmutableList.of()
        : Lists.transform(
            changes(), change -> change.getScriptPubKey().getToAddress(wallet.network()));
  }

  /** Returns an empty request for its replacement. */
  SendRequest request(FeeRate rate) {
    SendRequest request = Requests.at(rate, tx.getVersion());
    request.changeAddress = Iterables.getFirst(changeAddresses(), null);
    request.shuffleOutputs = false;
    return request;
  }

  /** Returns the outputs of a replacement in the places that they had here, and new ones last. */
  List<TransactionOutput> inPlace(
      List<TransactionOutput> payments, List<TransactionOutput> changes) {
    Map<Integer, TransactionOutput> placed = new TreeMap<>();
    place(payments, terms.payments(tx), placed);
    place(changes, terms.changes(tx), placed);
    return ImmutableList.copyOf(placed.values());
  }

  private void place(
      List<TransactionOutput> outputs,
      List<Integer> places,
      Map<Integer, TransactionOutput> placed) {
    for (int i = 0; i < outputs.size(); i++) {
      placed.put(
          i < places.size() ? places.get(i) : tx.getOutputs().size() + placed.size(),
          outputs.get(i));
    }
  }
}
