package dev.coinpicker;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Sets;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Utxo;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/** The wallet's pending transactions as a node's mempool would see them. */
final class PendingChains implements Ancestry {
  /** What nodes allow for a transaction with its ancestors, or with its descendants. */
  private static final int MAX_PACKAGE_VSIZE = 101_000;

  private final Map<Sha256Hash, Node> nodes = new HashMap<>();
  private final FeeRate rate;
  private final int chainLimit;
  private final Set<Node> admitted = new HashSet<>();

  PendingChains(Wallet wallet, WalletKeys keys, FeeRate rate, Settings settings) {
    this.rate = rate;
    chainLimit = settings.get(Setting.CHAIN_LIMIT);
    boolean pays = settings.get(Setting.PAY_FOR_PARENTS);
    for (Transaction tx : wallet.getPendingTransactions()) {
      nodes.put(tx.getTxId(), new Node(tx, () -> pays && keys.made(tx) ? tx.getFee() : null));
    }
    for (Node node : nodes.values()) {
      collectAncestors(node);
      node.ancestors.forEach(ancestor -> ancestor.descendants.add(node));
    }
  }

  private void collectAncestors(Node node) {
    Deque<Node> queue = new ArrayDeque<>(ImmutableList.of(node));
    while (!queue.isEmpty() && node.ancestors.size() < chainLimit) {
      Node next = queue.remove();
      if (node.ancestors.add(next)) {
        for (TransactionInput input : next.tx.getInputs()) {
          Node parent = nodes.get(input.getOutpoint().hash());
          if (parent != null) {
            queue.add(parent);
          }
        }
      }
    }
  }

  /** Returns every coin that a pending transaction spends. */
  Set<TransactionOutPoint> spent() {
    Set<TransactionOutPoint> spent = new HashSet<>();
    nodes
        .values()
        .forEach(node -> node.tx.getInputs().forEach(input -> spent.add(input.getOutpoint())));
    return spent;
  }

  /**
   * Admits a coin if it can be spent together with all those admitted before, so any pick is safe.
   */
  boolean admit(Utxo coin) {
    Set<Node> ancestors = ancestors(ImmutableList.of(coin));
    if (Sets.union(admitted, ancestors).size() >= chainLimit
        || ancestors.stream().anyMatch(node -> node.descendants.size() >= chainLimit)) {
      return false;
    }
    admitted.addAll(ancestors);
    return true;
  }

  @Override
  public long feeOwed(List<Utxo> inputs) {
    Set<Node> unmined = ancestors(inputs);
    // A miner takes a package that pays the rate anyway, so its surplus helps no descendant.
    while (true) {
      Optional<Set<Node>> paid =
          unmined.stream()
              .<Set<Node>>map(node -> Sets.intersection(node.ancestors, unmined).immutableCopy())
              .filter(group -> shortfall(group) <= 0)
              .findFirst();
      if (!paid.isPresent()) {
        return (Math.max(0, shortfall(unmined)) + 999) / 1000;
      }
      unmined.removeAll(paid.get());
    }
  }

  /** In millisatoshis. A stranger's transaction counts as paid: its fee is not ours to make up. */
  private long shortfall(Set<Node> group) {
    long sum = 0;
    for (Node node : group) {
      Coin fee = node.fee.get();
      sum += fee == null ? 0 : rate.satPerKvB() * node.vsize.get() - fee.value * 1000;
    }
    return sum;
  }

  @Override
  public int maxVsize(List<Utxo> inputs) {
    Set<Node> ancestors = ancestors(inputs);
    int used = vsize(ancestors);
    for (Node ancestor : ancestors) {
      used = Math.max(used, vsize(ancestor.descendants));
    }
    return MAX_PACKAGE_VSIZE - used;
  }

  private static int vsize(Collection<Node> group) {
    return group.stream().mapToInt(node -> node.vsize.get()).sum();
  }

  /** Parents come before their children, and the order does not depend on the inputs' order. */
  private Set<Node> ancestors(List<Utxo> inputs) {
    Set<Node> all =
        new TreeSet<>(
            Comparator.comparingInt((Node node) -> node.ancestors.size())
                .thenComparing(node -> node.tx.getTxId()));
    for (Utxo coin : inputs) {
      Node parent = coin.depth() > 0 ? null : nodes.get(coin.txId());
      if (parent != null) {
        all.addAll(parent.ancestors);
      }
    }
    return all;
  }

  /** A pending transaction. It counts among its own ancestors and descendants, as in a node. */
  private static final class Node {
    final Transaction tx;
    final Supplier<Integer> vsize;
    final Supplier<@Nullable Coin> fee;
    final Set<Node> ancestors = new HashSet<>();
    final List<Node> descendants = new ArrayList<>();

    Node(Transaction tx, Supplier<@Nullable Coin> fee) {
      this.tx = tx;
      this.vsize = Suppliers.memoize(tx::getVsize)::get;
      this.fee = Suppliers.memoize(fee::get)::get;
    }
  }
}
