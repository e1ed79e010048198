package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whole lives of wallets, with a node as the judge. {@code -Dlives.sends} sets how many sends, and
 * {@code -Dlives.seed} which; a list of seeds makes that many sends with each. bitcoinj shuffles
 * outputs by a source of its own, so a seed repeats a life's course only roughly; a failure tells
 * the whole of it.
 */
class WalletLivesTest {
  private static final int SENDS_PER_LIFE = 100;

  interface Event {
    void happen() throws Exception;
  }

  static LongStream seeds() {
    return Splitter.on(',')
        .splitToStream(System.getProperty("lives.seed", "1"))
        .mapToLong(Long::parseLong);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  @Timeout(value = 2, unit = TimeUnit.HOURS)
  void nobodyIsPaidTwiceAndTheNodeAgreesAfterEveryStep(long seed, @TempDir Path folder)
      throws Exception {
    int sends = Integer.getInteger("lives.sends", Boolean.getBoolean("tests.long") ? 900 : 300);
    SplittableRandom random = new SplittableRandom(seed);
    Multiset<String> outcomes = TreeMultiset.create();
    try (TestNetwork network = new TestNetwork()) {
      while (outcomes.count("sent") < sends) {
        Life life = new Life(network, random.split(), outcomes);
        try {
          live(life, outcomes.count("sent") + SENDS_PER_LIFE, folder.resolve("wallet"));
        } catch (Exception | AssertionError e) {
          throw new AssertionError(e + ", in the life of " + life.story(), e);
        }
      }
      System.out.println(
          "Wallet lives on " + network.node.version() + ", seed " + seed + ": " + outcomes);
    }
    assertTrue(
        outcomes.containsAll(
            List.of("bump", "cancel", "speed-up", "added payments", "abandoned", "restart")),
        outcomes.toString());
  }

  static void live(Life life, int until, Path file) throws Exception {
    Backlog backlog = new Backlog(life);
    Sender sender = new Sender(life, backlog);
    Payments payments = new Payments(life, sender);
    Amendments amendments = new Amendments(life, sender);
    PayoutService payouts = new PayoutService(life, sender);
    Strangers strangers = new Strangers(life);
    Neighbour neighbour = new Neighbour(life, sender, amendments);
    Miners miners = new Miners(life, strangers, neighbour);
    Restarts restarts = new Restarts(life, backlog, neighbour);

    List<Event> events = new ArrayList<>();
    BiConsumer<Integer, Event> add =
        (weight, event) -> events.addAll(Collections.nCopies(weight, event));
    add.accept(36, payments::pay);
    add.accept(6, payments::payAnExactFee);
    add.accept(6, payments::takeTheFeeFromSome);
    add.accept(6, payments::payJointly);
    add.accept(8, payments::payItself);
    add.accept(1, payments::chain);
    add.accept(3, payments::payAgain);
    add.accept(4, payments::consolidate);
    add.accept(4, payments::freeze);
    add.accept(40, amendments::replace);
    add.accept(12, amendments::speedUp);
    add.accept(4, amendments::abandon);
    add.accept(20, payouts::payOut);
    add.accept(3, payouts::settle);
    add.accept(20, sender::resume);
    add.accept(3, neighbour::isPaid);
    add.accept(12, strangers::deposit);
    add.accept(3, strangers::replaceDeposit);
    add.accept(4, strangers::forge);
    add.accept(3, restarts::restart);
    add.accept(
        3,
        () ->
            restarts.crashAfter(
                life.any(List.of(amendments::replace, payouts::payOut, sender::resume)), file));
    add.accept(2, restarts::loadWithoutTheExtension);
    add.accept(2, restarts::resetAndReplay);
    add.accept(1, restarts::restoreFromTheSeed);
    // In some lives blocks are rare, so that families grow to the limits.
    int blocks = life.oneIn(2) ? 1 : 4;
    add.accept(blocks, miners::fullBlock);
    add.accept(blocks, miners::partialBlock);
    add.accept(2 * blocks, miners::oldVersionWins);
    add.accept(blocks, miners::reorganize);

    strangers.fund(life.random.longs(life.random.nextInt(1, 9), 200_000, 2_000_000).toArray());
    while (life.outcomes.count("sent") < until) {
      List<Object> before = List.of(life.wallet, life.network.tip());
      life.any(events).happen();
      Audit.step(life);
      backlog.checkHolds();
      // Each answer may take the verifying of signatures.
      if (!before.equals(List.of(life.wallet, life.network.tip())) || life.oneIn(10)) {
        payouts.check();
      }
      neighbour.check();
      life.outcomes.add("steps");
    }
    while (!backlog.isEmpty()) {
      sender.resume();
    }
    miners.fullBlock();
    payouts.finish(strangers);
    Audit.end(life);
    neighbour.leave();
    life.network.stop(life.wallet);
  }
}
