package dev.coinpicker.internal.mempool;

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
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.TransactionOutPoint;

/** The wallet's pending transactions as a node's mempool would see them. */
public final class Mempool implements Ancestry {
  /** What nodes allow for a transaction with its ancestors, or with its descendants. */
  private static final int MAX_PACKAGE_VSIZE = 101_000;

  private final Map<Sha256Hash, Node> nodes = new HashMap<>();
  private final FeeRate rate;
  private final int chainLimit;

  public Mempool(Collection<PendingTx> pending, FeeRate rate, int chainLimit) {
    this.rate = rate;
    this.chainLimit = chainLimit;
    pending.forEach(tx -> nodes.put(tx.id, new Node(tx)));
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
        for (TransactionOutPoint input : next.tx.inputs) {
          Node parent = nodes.get(input.hash());
          if (parent != null) {
            queue.add(parent);
          }
        }
      }
    }
  }

  /** Returns every coin that a pending transaction spends. */
  public Set<TransactionOutPoint> spent() {
    Set<TransactionOutPoint> spent = new HashSet<>();
    nodes.values().forEach(node -> spent.addAll(node.tx.inputs));
    return spent;
  }

  /** Returns the coins that can be spent together with all earlier ones, so any pick is safe. */
  public Set<Utxo> admit(Iterable<Utxo> coins) {
    Set<Node> family = new HashSet<>();
    Set<Utxo> admitted = Sets.newIdentityHashSet();
    for (Utxo coin : coins) {
      Set<Node> ancestors = ancestors(ImmutableList.of(coin));
      if (Sets.union(family, ancestors).size() < chainLimit
          && ancestors.stream().allMatch(node -> node.descendants.size() < chainLimit)) {
        family.addAll(ancestors);
        admitted.add(coin);
      }
    }
    return admitted;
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
      Coin fee = node.tx.fee;
      sum += fee == null ? 0 : rate.satPerKvB() * node.tx.vsize - fee.value * 1000;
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
    return group.stream().mapToInt(node -> node.tx.vsize).sum();
  }

  /** Parents come before their children, and the order does not depend on the inputs' order. */
  private Set<Node> ancestors(List<Utxo> inputs) {
    Set<Node> all =
        new TreeSet<>(
            Comparator.comparingInt((Node node) -> node.ancestors.size())
                .thenComparing(node -> node.tx.id));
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
    final PendingTx tx;
    final Set<Node> ancestors = new HashSet<>();
    final List<Node> descendants = new ArrayList<>();

    Node(PendingTx tx) {
      this.tx = tx;
    }
  }
}
