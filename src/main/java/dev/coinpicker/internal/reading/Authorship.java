package dev.coinpicker.internal.reading;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.MapMaker;
import dev.coinpicker.internal.bitcoinj.Signatures;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.record.Claim;
import dev.coinpicker.internal.record.Terms;
import dev.coinpicker.internal.record.WalletRecord;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.crypto.ChildNumber;
import org.bitcoinj.crypto.DeterministicKey;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.script.ScriptPattern;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/**
 * Tells who made a transaction. That it spends our coins proves nothing: bitcoinj does not verify a
 * pending transaction, so any peer can send one that claims them. Use it under the wallet's lock.
 */
public final class Authorship {
  /** By identity, and so for one set of signatures. */
  private static final Map<Transaction, Boolean> SIGNED = new MapMaker().weakKeys().makeMap();

  public final Wallet wallet;
  public final WalletRecord record;

  public Authorship(Wallet wallet) {
    this.wallet = wallet;
    record = WalletRecord.of(wallet);
  }

  /** Returns the output that an input spends, if it is known. bitcoinj connects only one rival. */
  public @Nullable TransactionOutput spentBy(TransactionInput input) {
    TransactionOutput connected = input.getConnectedOutput();
    if (connected != null) {
      return connected;
    }
    Transaction parent = wallet.getTransaction(input.getOutpoint().hash());
    long index = input.getOutpoint().index();
    return parent != null && index < parent.getOutputs().size() ? parent.getOutput(index) : null;
  }

  /** Returns the wallet's coins that a transaction claims, by the positions of their inputs. */
  public Map<Integer, TransactionOutput> claimed(Transaction tx) {
    Map<Integer, TransactionOutput> coins = new LinkedHashMap<>();
    for (int i = 0; i < tx.getInputs().size(); i++) {
      TransactionOutput spent = spentBy(tx.getInput(i));
      if (spent != null && spent.isMine(wallet)) {
        coins.put(i, spent);
      }
    }
    return coins;
  }

  public boolean claims(Transaction tx) {
    return Iterables.any(tx.getInputs(), this::isClaim);
  }

  private boolean isClaim(TransactionInput input) {
    TransactionOutput spent = spentBy(input);
    return spent != null && spent.isMine(wallet);
  }

  /**
   * Returns the input that every version of a send keeps: the first that is not known to be
   * somebody else's. After a replay the wallet may lack its coin.
   */
  public TransactionInput anchor(Transaction tx) {
    Set<Integer> foreign = terms(tx).foreign.keySet();
    for (int i = 0; i < tx.getInputs().size(); i++) {
      TransactionOutput spent = spentBy(tx.getInput(i));
      if (spent == null ? !foreign.contains(i) : spent.isMine(wallet)) {
        return tx.getInput(i);
      }
    }
    return tx.getInput(0);
  }

  /** Returns whether it spends coins of the wallet, and is known to do so by right. */
  public boolean isOwn(Transaction tx) {
    return claims(tx) && isProven(tx);
  }

  /**
   * Returns whether it is the wallet's own, and has no input by which another could take it back.
   */
  public boolean funded(Transaction tx) {
    List<TransactionInput> inputs = tx.getInputs();
    return !inputs.isEmpty() && Iterables.all(inputs, this::isClaim) && isProven(tx);
  }

  /** The proof is this app's making it, our record, a block, or signatures that verify. */
  private boolean isProven(Transaction tx) {
    return tx.getPurpose() != Transaction.Purpose.UNKNOWN
        || tx.getAppearsInHashes() != null
        || tx.getConfidence().getConfidenceType() == TransactionConfidence.ConfidenceType.BUILDING
        || record.sends.contains(wallet, tx)
        // What a peer sends is marked as from the network, and that mark cannot be changed.
        || tx.getConfidence().getSource() == TransactionConfidence.Source.SELF
        || SIGNED.computeIfAbsent(tx, same -> Signatures.verify(tx, claimed(tx)));
  }

  /** Returns a transaction's fee, if the values of its inputs are known. */
  public @Nullable Coin fee(Transaction tx) {
    long fee = 0;
    for (int i = 0; i < tx.getInputs().size(); i++) {
      TransactionOutput spent = spentBy(tx.getInput(i));
      Coin value = spent != null ? spent.getValue() : tx.getInput(i).getValue();
      value = value != null ? value : recordedValue(tx, i);
      if (value == null) {
        return null;
      }
      fee += value.value;
    }
    for (TransactionOutput output : tx.getOutputs()) {
      fee -= output.getValue().value;
    }
    return Coin.valueOf(fee);
  }

  private @Nullable Coin recordedValue(Transaction tx, int input) {
    return claims(tx)
        ? recorded(tx).map(terms -> terms.foreign.get(input)).map(coin -> coin.value).orElse(null)
        : null;
  }

  /** Returns how a send was asked for, if a picker planned it and the record is still there. */
  public Optional<Terms> recorded(Transaction tx) {
    return record.sends.terms(wallet, tx);
  }

  /**
   * Returns the recorded terms, or else the reading that cannot lose money: only the largest output
   * on the change chain is change, and an unknown earlier version may share any one of the inputs.
   */
  public Terms terms(Transaction tx) {
    return recorded(tx).orElseGet(() -> cautiousTerms(tx));
  }

  private Terms cautiousTerms(Transaction tx) {
    List<TransactionOutput> payments = new ArrayList<>(tx.getOutputs());
    List<TransactionOutput> change = new ArrayList<>();
    payments.stream()
        .filter(this::isOnChangeChain)
        .max(Comparator.comparing(TransactionOutput::getValue))
        .ifPresent(change::add);
    change.forEach(payments::remove);
    return new Terms(
        payments,
        change,
        ImmutableSet.of(),
        false,
        false,
        tx.getInputs().size(),
        ImmutableMap.of());
  }

  /** Returns the outputs that somebody was meant to get, be it on one of the wallet's addresses. */
  public List<TransactionOutput> payments(Transaction tx) {
    return recorded(tx)
        .map(
            terms -> Lists.<Integer, TransactionOutput>transform(terms.payments(tx), tx::getOutput))
        .orElseGet(() -> Utxos.filter(tx.getOutputs(), output -> !isOnChangeChain(output)));
  }

  boolean isOnChangeChain(TransactionOutput output) {
    ECKey key = key(output);
    DeterministicKey chain =
        key instanceof DeterministicKey ? ((DeterministicKey) key).getParent() : null;
    return chain != null && chain.getChildNumber().equals(ChildNumber.ONE);
  }

  /** Returns the wallet's key for an output to one of its addresses. */
  public @Nullable ECKey key(TransactionOutput output) {
    return output.isMine(wallet) && !ScriptPattern.isP2PK(output.getScriptPubKey())
        ? wallet.findKeyFromAddress(output.getScriptPubKey().getToAddress(wallet.network()))
        : null;
  }

  /** Returns the holds that are in force. */
  public Collection<Claim> holds() {
    return record.holds.inForce(wallet, this::isOwn);
  }

  /** Returns the coins that are held, other than by these holders. */
  public Set<TransactionOutPoint> heldByOthers(String... holders) {
    Set<TransactionOutPoint> held = new HashSet<>();
    for (Claim claim : holds()) {
      if (!Arrays.asList(holders).contains(claim.holder)) {
        held.addAll(claim.coins);
      }
    }
    return held;
  }
}
