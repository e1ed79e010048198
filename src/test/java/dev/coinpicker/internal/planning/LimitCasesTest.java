package dev.coinpicker.internal.planning;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.FeeCapException;
import dev.coinpicker.Plan;
import dev.coinpicker.TooLargeException;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Selection;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.TestCoin;
import dev.coinpicker.testing.TestWallet;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.FutureTask;
import java.util.stream.LongStream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Context;
import org.bitcoinj.wallet.SendRequest;
import org.junit.jupiter.api.Test;

class LimitCasesTest {
  private static final TestWallet SMALL_AND_ONE_LARGE =
      TestWallet.with(repeat(1_515, 3_300_000, 5_000_000_000L));
  private static final TestWallet ALL_SMALL = TestWallet.with(repeat(2_000, 10_000));
  private static final TestWallet VAST =
      TestWallet.with(LongStream.range(0, 50_000).map(i -> 100_690 + i % 997).toArray());

  private static SendRequest unsigned(SendRequest request) {
    request.signInputs = false;
    return request;
  }

  @EveryAlgorithm
  void largePaymentStaysWithinTheSizeLimit(String algorithm) throws Exception {
    TestWallet w = SMALL_AND_ONE_LARGE;
    assertTrue(
        w.complete(using(algorithm).build(), unsigned(w.pay(4_950_000_000L))).inputs().size()
            <= 670);
  }

  @EveryAlgorithm
  void sizeErrorSaysHowMuchCanBeSent(String algorithm) throws Exception {
    CoinPicker picker = using(algorithm).build();
    long most =
        ALL_SMALL
            .refused(TooLargeException.class, picker, ALL_SMALL.pay(18_000_000))
            .maxSendable()
            .value;
    assertEquals(670, ALL_SMALL.complete(picker, unsigned(ALL_SMALL.pay(most))).inputs().size());
    ALL_SMALL.refused(TooLargeException.class, picker, ALL_SMALL.pay(most + 1));
  }

  @Test
  void largestAllowedTransactionPassesBitcoinjsCheckOnceSigned() throws Exception {
    SendRequest request = ALL_SMALL.pay(670 * 9_310 - 430);
    ALL_SMALL.complete(using("fifo").build(), request);
    assertTrue(request.tx.messageSize() > 99_000);
  }

  @EveryAlgorithm
  void unsignedSweepIsMeasuredAsIfSigned(String algorithm) {
    TestWallet w = new TestWallet();
    w.fundLegacy(repeat(800, 10_000));
    assertTrue(
        w.refused(TooLargeException.class, using(algorithm).build(), unsigned(w.sweep()))
            .maxSendable()
            .isPositive());
  }

  @EveryAlgorithm
  void hardSearchesEnd(String algorithm) throws Exception {
    long[] distinct = new SplittableRandom(1).longs(40, 100_000, 10_000_000).toArray();
    TestWallet w = TestWallet.with(distinct);
    assertTrue(
        w.complete(
                    using(algorithm).build(),
                    unsigned(w.pay(LongStream.of(distinct).sum() / 100 * 99)))
                .inputs()
                .size()
            > 30);
    assertTrue(
        ALL_SMALL
            .complete(using(algorithm).build(), unsigned(ALL_SMALL.pay(935_000)))
            .change()
            .isPositive());
  }

  @EveryAlgorithm
  void sixHundredInputsFitOnASmallStack(String algorithm) throws Exception {
    SendRequest request = unsigned(VAST.pay(60_400_000));
    Context context = Context.get();
    FutureTask<Plan> task =
        new FutureTask<>(
            () -> {
              Context.propagate(context);
              return VAST.complete(using(algorithm).build(), request);
            });
    new Thread(null, task, "small stack", 256 * 1024).start();
    assertTrue(task.get().inputs().size() >= 599);
  }

  @EveryAlgorithm
  void eachLimitLeadsToAPickThatKeepsIt(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(repeat(30, 10_000, 500_000));
    for (CoinPicker.Builder limited :
        List.of(
            using(algorithm).maxInputs(1),
            using(algorithm).maxSize(141),
            using(algorithm).maxFee(Coin.valueOf(1_410)))) {
      assertEquals(List.of(500_000L), values(w.complete(limited.build(), w.pay(100_000))));
    }
    w.refused(
        TooLargeException.class,
        using(algorithm).maxSize(140).maxInputs(1).build(),
        w.pay(499_000));
    FeeCapException error =
        w.refused(
            FeeCapException.class,
            using(algorithm).maxFee(Coin.valueOf(1_409)).build(),
            w.pay(100_000));
    assertEquals(List.of(1_410L, 1_409L), List.of(error.fee().value, error.cap().value));
  }

  @EveryAlgorithm
  void sizeFallbackWeighsScriptTypes(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(60_000, 60_001);
    w.fundLegacy(500_000);
    assertEquals(
        List.of(60_000L, 60_001L),
        values(w.complete(using(algorithm).maxSize(210).build(), w.pay(100_000))));
  }

  @Test
  void planNamesTheFallback() throws Exception {
    TestWallet w = TestWallet.with(repeat(30, 10_000, 500_000));
    Plan plan = w.complete(using("lowest-value-first").maxInputs(3).build(), w.pay(100_000));
    assertEquals("highest-value-first", plan.algorithm());
    assertEquals(List.of("the pick of lowest-value-first broke a limit"), plan.notes());
  }

  @Test
  void defaultFeeCapStopsARateInTheWrongUnit() {
    TestWallet w = TestWallet.with(Coin.FIFTY_COINS.value);
    assertEquals(
        10_000_000,
        w.refused(FeeCapException.class, using("fifo").build(), w.pay(100_000, 100_000_000))
            .cap()
            .value);
  }

  @Test
  void customAlgorithmIsCheckedLikeAnyOther() throws Exception {
    TestWallet w = TestWallet.with(60_000, 900_000);
    Algorithm careless = problem -> Selection.of(problem.candidates()).changeless();
    Plan plan =
        w.complete(CoinPicker.builder().algorithm("everything", careless).build(), w.pay(100_000));
    assertEquals("everything", plan.algorithm());
    assertEquals(
        2_090, plan.fee().value, "a large surplus becomes change even if none was asked for");
    List<Algorithm> faulty =
        List.of(
            problem -> Selection.of(Collections.nCopies(2, problem.candidates().get(1))),
            problem -> Selection.of(List.of(problem.candidates().get(1))),
            problem ->
                Selection.of(
                    List.of(Candidate.of(TestCoin.of(100_000_000).get(0), 1_000_000_000))));
    for (Algorithm algorithm : faulty) {
      w.refused(
          IllegalStateException.class,
          CoinPicker.builder().algorithm("faulty", algorithm).build(),
          w.pay(100_000));
    }
  }
}
