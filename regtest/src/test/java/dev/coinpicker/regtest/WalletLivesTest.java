package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Whole lives of wallets, with a node as the judge. {@code -Dlives.sends} sets how many sends, and
 * {@code -Dlives.seed} which. Keys and signatures differ between runs, so a seed repeats a life's
 * course only roughly.
 */
class WalletLivesTest {
  private static final int SENDS_PER_LIFE = 150;

  private interface Event {
    void happen() throws Exception;
  }

  @Test
  @Timeout(value = 2, unit = TimeUnit.HOURS)
  void theNodeAcceptsEverySendAndAgreesAtTheEnd() throws Exception {
    int sends = Integer.getInteger("lives.sends", Boolean.getBoolean("tests.long") ? 900 : 300);
    SplittableRandom random = new SplittableRandom(Long.getLong("lives.seed", 1));
    Multiset<String> outcomes = TreeMultiset.create();
    try (TestNetwork network = new TestNetwork()) {
      while (outcomes.count("sent") < sends) {
        live(
            new Life(network, random.split(), outcomes),
            Math.min(sends, outcomes.count("sent") + SENDS_PER_LIFE));
      }
      System.out.println("Wallet lives on " + network.node.version() + ": " + outcomes);
    }
    assertTrue(
        outcomes.containsAll(List.of("bump", "cancel", "speed-up", "restart", "refused")),
        outcomes.toString());
  }

  private static void live(Life life, int until) throws Exception {
    Surroundings world = new Surroundings(life);
    life.network.fund(
        life.wallet, life.random.longs(life.random.nextInt(1, 9), 200_000, 2_000_000).toArray());
    List<Event> events = new ArrayList<>();
    BiConsumer<Integer, Event> add =
        (weight, event) -> events.addAll(Collections.nCopies(weight, event));
    add.accept(60, life::pay);
    add.accept(10, life::payItself);
    add.accept(2, life::chain);
    add.accept(28, life::replace);
    add.accept(12, life::speedUp);
    add.accept(4, life::consolidate);
    add.accept(8, life::hold);
    add.accept(4, life::freeze);
    add.accept(5, life::restart);
    add.accept(12, world::deposit);
    add.accept(3, world::replaceDeposit);
    // In some lives blocks are rare, so that families grow to the limits.
    int blocks = life.random.nextBoolean() ? 1 : 4;
    add.accept(blocks, life.network::mineAll);
    add.accept(blocks, world::partialBlock);
    add.accept(blocks, world::oldVersionWins);
    add.accept(1, world::reorganize);
    while (life.outcomes.count("sent") < until) {
      life.any(events).happen();
    }
    life.end();
  }
}
