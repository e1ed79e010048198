package dev.coinpicker.internal.sending;

import static dev.coinpicker.internal.planning.Refusal.refuseIf;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import dev.coinpicker.LeftOut;
import dev.coinpicker.internal.mempool.Eviction;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.internal.reading.WalletUtxo;
import dev.coinpicker.model.FeeRate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.crypto.ChildNumber;
import org.bitcoinj.crypto.DeterministicKey;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.script.ScriptPattern;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletTransaction;

/** A pending transaction of the wallet's own that can safely be replaced, as of one snapshot. */
final class Original {
  final Transaction tx;
  final Coin fee;
  final List<WalletUtxo> inputs = new ArrayList<>();
  final Eviction eviction;

  /** The wallet as if it had not been sent. */
  final Snapshot before;

  /** Refuses, with the reason, a transaction that cannot be replaced. */
  Original(Snapshot snapshot, Sha256Hash id) {
    WalletKeys keys = snapshot.keys;
    refuseIf(
        snapshot.wallet.getUTXOProvider() != null,
        "A wallet with a UTXOProvider cannot keep track of a replacement");
    tx = snapshot.pending(id);
    refuseIf(
        !keys.funded(tx), id + " is not this wallet's to replace: it spends somebody else's coins");
    fee = requireNonNull(keys.fee(tx));
    tx.getInputs()
        .forEach(input -> inputs.add(new WalletUtxo(requireNonNull(keys.spentBy(input)), keys)));
    eviction = snapshot.mempool.eviction(ImmutableList.of(id));
    for (Sha256Hash evicted : eviction.ids) {
      checkEvictable(snapshot, requireNonNull(snapshot.wallet.getTransaction(evicted)));
    }
    before = snapshot.without(eviction, inputs);
  }

  private void checkEvictable(Snapshot snapshot, Transaction evicted) {
    Wallet wallet = snapshot.wallet;
    refuseIf(
        !evicted.equals(tx)
            && !(snapshot.keys.funded(evicted)
                && evicted.getOutputs().stream().allMatch(output -> output.isMine(wallet))),
        "Replacing "
            + tx.getTxId()
            + " would undo the payment "
            + evicted.getTxId()
            + ", which descends from it; bump or speed up that one instead");
    for (TransactionOutput output : evicted.getWalletOutputs(wallet)) {
      WalletUtxo coin = new WalletUtxo(output, snapshot.keys);
      // Its money would move to a coin that the guard does not know.
      LeftOut.Reason guard =
          output.isAvailableForSpending() && output.isMine(wallet)
              ? snapshot.guards.against(coin)
              : null;
      if (guard != null) {
        throw new Refusal.Unsupported(
            "Replacing "
                + tx.getTxId()
                + " would undo "
                + Utxos.outPoint(coin)
                + ", which is "
                + guard.description());
      }
    }
  }

  List<TransactionOutPoint> outPoints() {
    return Lists.transform(inputs, Utxos::outPoint);
  }

  /**
   * Returns the output on the wallet's change chain or, among several outputs, the only one that is
   * the wallet's.
   */
  Optional<TransactionOutput> change() {
    List<TransactionOutput> own =
        Utxos.filter(
            tx.getOutputs(),
            output ->
                output.isMine(before.wallet) && !ScriptPattern.isP2PK(output.getScriptPubKey()));
    Optional<TransactionOutput> internal =
        own.stream()
            .filter(this::isOnChangeChain)
            .max(Comparator.comparing(TransactionOutput::getValue));
    return internal.isPresent() || own.size() != 1 || tx.getOutputs().size() == 1
        ? internal
        : Optional.of(own.get(0));
  }

  private boolean isOnChangeChain(TransactionOutput output) {
    ECKey key = before.wallet.findKeyFromAddress(address(output));
    List<ChildNumber> path =
        key instanceof DeterministicKey ? ((DeterministicKey) key).getPath() : ImmutableList.of();
    return path.size() >= 2 && path.get(path.size() - 2).equals(ChildNumber.ONE);
  }

  private boolean isRotating(TransactionOutput output) {
    ECKey key = before.wallet.findKeyFromAddress(address(output));
    return key != null && before.wallet.isKeyRotating(key);
  }

  private Address address(TransactionOutput output) {
    return output.getScriptPubKey().getToAddress(before.wallet.network());
  }

  /**
   * Returns an empty request for its replacement, whose change goes where its own went, unless that
   * key is being retired.
   */
  SendRequest request(FeeRate rate) {
    SendRequest request = Requests.at(rate, tx.getVersion());
    request.changeAddress =
        change().filter(output -> !isRotating(output)).map(this::address).orElse(null);
    return request;
  }

  /** Returns the inputs that it shares with every earlier version of itself. */
  Set<TransactionOutPoint> sharedByAllVersions() {
    ListMultimap<Sha256Hash, Transaction> replacedBy = ArrayListMultimap.create();
    for (Transaction dead :
        before.wallet.getTransactionPool(WalletTransaction.Pool.DEAD).values()) {
      TransactionConfidence confidence = dead.getConfidence();
      if (confidence.getConfidenceType() == TransactionConfidence.ConfidenceType.DEAD) {
        replacedBy.put(confidence.getOverridingTxId(), dead);
      }
    }
    Set<TransactionOutPoint> shared = new HashSet<>(outPoints());
    Deque<Transaction> versions = new ArrayDeque<>(replacedBy.removeAll(tx.getTxId()));
    while (!versions.isEmpty()) {
      Transaction version = versions.remove();
      List<TransactionOutPoint> spent =
          Lists.transform(version.getInputs(), TransactionInput::getOutpoint);
      // One that shares nothing was a descendant, not a version.
      if (!Collections.disjoint(shared, spent)) {
        shared.retainAll(new HashSet<>(spent));
        versions.addAll(replacedBy.removeAll(version.getTxId()));
      }
    }
    return shared;
  }
}
