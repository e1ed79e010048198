package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.Script;
import org.bitcoinj.wallet.WalletTransaction;

/**
 * Every valid transaction of a life, whatever the wallet remembers. Any of them may reach a miner.
 */
final class Ledger {
  /**
   * One version of a send.
   *
   * @param versions all of them, this one included
   * @param payments what each recipient's script gets
   * @param bearers the recipients from whom a bump may take its increase
   */
  record Version(
      Transaction tx, List<Version> versions, Map<Script, Coin> payments, Set<Script> bearers) {}

  private final Life life;
  private final Map<Sha256Hash, Transaction> txs = new LinkedHashMap<>();
  private final Map<Sha256Hash, Version> sends = new HashMap<>();
  private final Map<TransactionOutPoint, TransactionOutput> ownOutputs = new HashMap<>();

  private final Set<Script> ownScripts = new HashSet<>();

  /** The sends that the wallet has had in view ever since it made them. */
  private final Set<Sha256Hash> shielded = new HashSet<>();

  Ledger(Life life) {
    this.life = life;
  }

  static List<TransactionOutPoint> inputs(Transaction tx) {
    return Lists.transform(tx.getInputs(), TransactionInput::getOutpoint);
  }

  static boolean conflict(Transaction a, Transaction b) {
    return !a.equals(b) && !Collections.disjoint(inputs(a), inputs(b));
  }

  /** Keeps a copy that no wallet can touch, and returns it. */
  Transaction add(Transaction tx) {
    Transaction copy = txs.computeIfAbsent(tx.getTxId(), id -> TestNetwork.copy(tx));
    copy.getOutputs().stream()
        .filter(output -> output.isMine(life.wallet))
        .forEach(
            output -> {
              ownOutputs.put(output.getOutPointFor(), output);
              ownScripts.add(output.getScriptPubKey());
            });
    return copy;
  }

  /** Adds a send, which must conflict with every other version of it. */
  Version add(Transaction tx, Version earlier, Map<Script, Coin> payments, Set<Script> bearers) {
    List<Version> versions = earlier == null ? new ArrayList<>() : earlier.versions;
    for (Version other : versions) {
      assertTrue(
          tx.equals(other.tx) || conflict(tx, other.tx),
          () -> "shares no input with its version " + other.tx.getTxId());
    }
    Version version = new Version(add(tx), versions, payments, bearers);
    versions.add(version);
    shielded.add(tx.getTxId());
    sends.put(tx.getTxId(), version);
    return version;
  }

  /** Returns them all, parents first. */
  Collection<Transaction> all() {
    return txs.values();
  }

  Transaction get(Sha256Hash id) {
    return txs.get(id);
  }

  /** Returns null for a stranger's transaction. */
  Version version(Transaction tx) {
    return sends.get(tx.getTxId());
  }

  /** Returns whether a plain wallet has known to plan around a send that it has retired. */
  boolean isShielded(Transaction tx) {
    return shielded.contains(tx.getTxId())
        && life.wallet.getTransactionPool(WalletTransaction.Pool.DEAD).containsKey(tx.getTxId());
  }

  /** Call it when the wallet takes in a transaction that was planned without the others in view. */
  void unshieldAll() {
    shielded.clear();
  }

  /** Returns the wallet's outputs, of whichever transaction. */
  Map<TransactionOutPoint, TransactionOutput> ownOutputs() {
    return ownOutputs;
  }

  Set<Script> ownScripts() {
    return ownScripts;
  }

  /** Returns the scripts of those whom a send has named, other than the wallet and its partner. */
  Stream<Script> recipients(Transaction tx) {
    Version version = version(tx);
    return version == null
        ? Stream.of()
        : version.payments.keySet().stream()
            .filter(script -> !ownScripts.contains(script) && !script.equals(life.partner.script));
  }
}
