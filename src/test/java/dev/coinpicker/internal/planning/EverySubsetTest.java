package dev.coinpicker.internal.planning;

import static dev.coinpicker.testing.TestWallet.using;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.FeeCapException;
import dev.coinpicker.Plan;
import dev.coinpicker.TooLargeException;
import dev.coinpicker.UnsupportedRequestException;
import dev.coinpicker.testing.TestWallet;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.KeyChain.KeyPurpose;
import org.bitcoinj.wallet.KeyChainGroup;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;

/** Prices every subset of a small wallet without the library, and holds the planner to them. */
class EverySubsetTest {
  private static final int WALLETS =
      Integer.getInteger("tests.wallets", Boolean.getBoolean("tests.long") ? 1_000 : 400);
  private static final long DUST = 294;

  private static final List<Class<?>> REFUSALS =
      List.of(
          InsufficientMoneyException.class,
          FeeCapException.class,
          TooLargeException.class,
          Wallet.DustySendRequested.class,
          UnsupportedRequestException.class);

  // Deriving keys is slow, so all the wallets share them.
  private final KeyChainGroup keys =
      KeyChainGroup.builder(BitcoinNetwork.REGTEST)
          .lookaheadSize(3)
          .fromRandom(ScriptType.P2WPKH)
          .build();
  private final Address spentFrom = keys.freshAddress(KeyPurpose.RECEIVE_FUNDS);
  private final Address segwit = keys.freshAddress(KeyPurpose.RECEIVE_FUNDS);
  private final Address legacy =
      keys.freshAddress(KeyPurpose.RECEIVE_FUNDS, ScriptType.P2PKH, null);
  private final Address change = keys.freshAddress(KeyPurpose.CHANGE);
  private final Multiset<String> seen = HashMultiset.create();

  /** A pending transaction. Its ancestors include itself. */
  private static final class Parent {
    final Set<Parent> ancestors = Sets.newHashSet(this);
    long fee;
    int vsize;
  }

  private record Unspent(TransactionOutput output, boolean isLegacy, Set<Parent> ancestors) {
    long value() {
      return output.getValue().value;
    }

    int vsize() {
      return isLegacy ? 148 : 68;
    }
  }

  /** A set that can pay: its fee without change or excess, and each fee that it may really pay. */
  private record Way(Set<Unspent> coins, long owed, long bareFee, List<Long> fees) {}

  @Test
  void everyAlgorithmPaysWheneverASetCanAndAutoKeepsItsBound() throws Exception {
    for (int seed = 0; seed < WALLETS; seed++) {
      new Trial(seed).run();
    }
    for (String kind :
        List.of("refused", "lifted a parent", "shared a parent", "a limit ruled out sets")) {
      assertTrue(seen.count(kind) > WALLETS / 20, seen.toString());
    }
    System.out.println(WALLETS + " wallets: " + seen);
  }

  private final class Trial {
    final int seed;
    final SplittableRandom random;
    final TestWallet w = new TestWallet(new Wallet(BitcoinNetwork.REGTEST, keys));
    final List<Unspent> coins = new ArrayList<>();
    final List<Parent> pending = new ArrayList<>();
    final long rate;
    final long amount;
    final boolean recipientPays;
    final boolean preferConfirmed;
    int maxInputs = 10;
    int maxSize = 100_000;
    int chainLimit = 25;
    long maxFee = 10_000_000;

    Trial(int seed) {
      this.seed = seed;
      random = new SplittableRandom(seed);
      for (int count = random.nextInt(2, 11); coins.size() < count; ) {
        if (random.nextInt(5) < 2) {
          boolean isLegacy = random.nextInt(4) == 0;
          TransactionOutput coin = w.fund(isLegacy ? legacy : segwit, 6, between(1e3, 4e5)).get(0);
          coins.add(new Unspent(coin, isLegacy, Set.of()));
        } else {
          addPending(count - coins.size());
        }
      }
      rate = between(1_000, 60_000);
      recipientPays = random.nextInt(3) == 0;
      preferConfirmed = random.nextInt(4) == 0;
      long total = coins.stream().mapToLong(Unspent::value).sum();
      amount = Math.max(1_000, (long) (total * random.nextDouble()));
    }

    long between(double low, double high) {
      return (long) Math.exp(random.nextDouble(Math.log(low), Math.log(high)));
    }

    /** Adds a transaction of any size and rate, which may spend from an earlier one. */
    void addPending(int room) {
      Parent parent = new Parent();
      Transaction tx = new Transaction();
      long missing = 0;
      List<Unspent> young = coins.stream().filter(coin -> !coin.ancestors.isEmpty()).toList();
      if (!young.isEmpty() && random.nextInt(3) == 0) {
        Unspent spent = young.get(random.nextInt(young.size()));
        coins.remove(spent);
        tx.addInput(spent.output);
        parent.ancestors.addAll(spent.ancestors);
        missing -= spent.value();
      }
      int own = random.nextInt(1, Math.min(3, room) + 1);
      for (int i = 0; i < own; i++) {
        coins.add(
            new Unspent(
                tx.addOutput(Coin.valueOf(between(1e3, 4e5)), change), false, parent.ancestors));
      }
      for (long i = between(1, 30); i > 1; i--) {
        tx.addOutput(Coin.valueOf(1_000), w.stranger());
      }
      parent.fee = between(1, 80) * (80 + tx.messageSize());
      missing += tx.getOutputSum().value + parent.fee;
      if (missing < 1_000) {
        tx.addOutput(Coin.valueOf(2_000 - missing), w.stranger());
        missing = 2_000;
      }
      tx.addInput(w.fund(spentFrom, 6, missing).get(0));
      parent.vsize = w.commit(tx).getVsize();
      pending.add(parent);
    }

    void run() throws Exception {
      List<Way> unlimited = ways();
      if (!unlimited.isEmpty()) {
        chooseLimits(unlimited.stream().mapToLong(way -> way.fees.get(0)).min().orElseThrow());
      }
      List<Way> ways = ways();
      note("a limit ruled out sets", ways.size() < unlimited.size());
      note("refused", ways.isEmpty());
      for (String algorithm : CoinPicker.algorithms()) {
        CoinPicker picker =
            using(algorithm)
                .preferConfirmed(preferConfirmed)
                .maxInputs(maxInputs)
                .maxSize(maxSize)
                .chainLimit(chainLimit)
                .maxFee(Coin.valueOf(maxFee))
                .build();
        SendRequest request = w.pay(amount, rate);
        request.recipientsPayFees = recipientPays;
        String label = "wallet " + seed + ", " + algorithm;
        if (ways.isEmpty()) {
          Exception e =
              assertThrows(Exception.class, () -> picker.preview(w.wallet, request), label);
          assertTrue(REFUSALS.stream().anyMatch(type -> type.isInstance(e)), label + ": " + e);
        } else {
          check(
              assertDoesNotThrow(() -> picker.preview(w.wallet, request), label),
              algorithm,
              ways,
              label);
        }
      }
    }

    /** Half of the fee caps are within a satoshi of the least fee that can be paid. */
    void chooseLimits(long leastFee) {
      if (random.nextInt(4) == 0) {
        maxInputs = random.nextInt(1, 6);
      }
      if (random.nextInt(6) == 0) {
        maxSize = random.nextInt(110, 500);
      }
      if (random.nextInt(4) == 0) {
        chainLimit = random.nextInt(1, 5);
      }
      if (random.nextInt(4) == 0) {
        maxFee = leastFee + (random.nextBoolean() ? random.nextInt(-1, 2) : between(1, 20_000));
      }
    }

    void check(Plan plan, String algorithm, List<Way> ways, String label) {
      Set<Object> spent = plan.inputs().stream().map(Utxos::outPoint).collect(Collectors.toSet());
      Set<Unspent> picked =
          coins.stream()
              .filter(coin -> spent.contains(coin.output.getOutPointFor()))
              .collect(Collectors.toSet());
      List<Way> welcome = preferred(ways, this::isEconomic);
      if (preferConfirmed && welcome.get(0).coins.stream().allMatch(this::isEconomic)) {
        List<Way> economic = welcome;
        welcome = preferred(economic, coin -> coin.ancestors.isEmpty());
      }
      Way way =
          welcome.stream()
              .filter(one -> one.coins.equals(picked))
              .findAny()
              .orElseThrow(() -> new AssertionError(label + ": not an allowed set: " + plan));
      assertTrue(way.fees.contains(plan.fee().value), label + ": " + plan + way.fees);
      assertEquals(way.owed, plan.parentFee().value, label);
      if (algorithm.equals("auto")) {
        long least = welcome.stream().mapToLong(Way::bareFee).min().orElseThrow();
        long bound = Math.max(amount / 200, costOfChange());
        assertTrue(plan.fee().value <= least + bound, label + ": least " + least + ", " + plan);
        note("lifted a parent", way.owed > 0);
        note(
            "shared a parent",
            picked.stream().mapToInt(coin -> coin.ancestors.size()).sum()
                > ancestors(picked).size());
      }
    }

    /** Returns the ways that spend only certain coins or, if there are none, all. */
    List<Way> preferred(List<Way> ways, Predicate<Unspent> wanted) {
      List<Way> some = ways.stream().filter(way -> way.coins.stream().allMatch(wanted)).toList();
      return some.isEmpty() ? ways : some;
    }

    void note(String kind, boolean happened) {
      seen.add(kind, happened ? 1 : 0);
    }

    boolean isEconomic(Unspent coin) {
      return coin.value() * 1000 > rate * coin.vsize();
    }

    long fee(long vsize) {
      return (rate * vsize + 999) / 1000;
    }

    long costOfChange() {
      return fee(31) + Math.max(DUST - 1, fee(68));
    }

    List<Way> ways() {
      Set<Parent> mined = mined();
      Set<Unspent> usable =
          coins.stream()
              .filter(coin -> recipientPays || isEconomic(coin))
              .collect(Collectors.toSet());
      return Sets.powerSet(usable).stream()
          .filter(set -> !set.isEmpty() && set.size() <= maxInputs && keepsChainLimit(set))
          .map(set -> price(set, mined))
          .filter(way -> !way.fees.isEmpty())
          .toList();
    }

    Way price(Set<Unspent> set, Set<Parent> mined) {
      long owed = (Math.max(0, -surplus(Sets.difference(ancestors(set), mined))) + 999) / 1000;
      long legacyInputs = set.stream().filter(Unspent::isLegacy).count();
      long witnessExtras = legacyInputs == set.size() ? 0 : (2 + legacyInputs + 3) / 4;
      long vsize = 41 + set.stream().mapToInt(Unspent::vsize).sum() + witnessExtras;
      long bare = fee(vsize) + owed;
      long full = fee(vsize + 31) + owed;
      long rest = set.stream().mapToLong(Unspent::value).sum() - amount;
      boolean withChange =
          recipientPays
              ? rest > 0 && amount - full - Math.max(0, DUST - rest) >= DUST
              : rest - full >= DUST;
      boolean without =
          recipientPays
              ? rest == 0 && amount - bare >= DUST
              : rest >= bare && rest - bare <= costOfChange();
      List<Long> fees = new ArrayList<>();
      if (withChange && vsize + 31 <= maxSize) {
        fees.add(full);
      }
      if (without && vsize <= maxSize) {
        fees.add(recipientPays ? bare : rest);
      }
      fees.removeIf(fee -> fee > maxFee);
      return new Way(set, owed, bare, fees);
    }

    Set<Parent> ancestors(Set<Unspent> set) {
      return set.stream().flatMap(coin -> coin.ancestors.stream()).collect(Collectors.toSet());
    }

    boolean keepsChainLimit(Set<Unspent> set) {
      Set<Parent> ancestors = ancestors(set);
      return ancestors.size() < chainLimit
          && ancestors.stream().allMatch(parent -> descendants(parent).count() < chainLimit);
    }

    Stream<Parent> descendants(Parent parent) {
      return pending.stream().filter(other -> other.ancestors.contains(parent));
    }

    /** Returns what a miner takes at the rate without our help. */
    Set<Parent> mined() {
      Set<Parent> mined = new HashSet<>();
      for (int pass = 0; pass < pending.size(); pass++) {
        for (Parent tx : pending) {
          if (surplus(Set.of(tx)) >= 0 && surplus(Sets.difference(tx.ancestors, mined)) >= 0) {
            mined.addAll(tx.ancestors);
          }
        }
      }
      return mined;
    }

    long surplus(Set<Parent> txs) {
      return txs.stream().mapToLong(tx -> tx.fee * 1000 - rate * tx.vsize).sum();
    }
  }
}
