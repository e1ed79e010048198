package dev.coinpicker.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.testing.TestCoin;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The order in which algorithms see the coins, whatever order the wallet lists them in. */
class CandidateOrderTest {
  private static final Comparator<Candidate> EXPECTED =
      Comparator.comparingLong(Candidate::effectiveValue)
          .reversed()
          .thenComparingInt(Candidate::vsize)
          .thenComparingInt(Candidate::inputs)
          .thenComparing(Candidate::depth, Comparator.reverseOrder())
          .thenComparing(candidate -> candidate.coins().get(0).txId())
          .thenComparingInt(candidate -> candidate.coins().get(0).index());

  private static final List<InputType> TYPES = List.of(InputType.values());
  private static final int[] DEPTHS = {0, 1, 2, 5_000, 2_000_000, Integer.MAX_VALUE};

  private final Random random = new Random(14);
  private final Set<Integer> askedForTxId = new HashSet<>();

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 17, 256, 5_000})
  void isTheSameInWhateverOrderCandidatesAreGivenAndRead(int size) {
    for (int distinctValues : new int[] {1, 5, 10_000}) {
      List<Candidate> candidates = candidates(size, distinctValues);
      List<Candidate> expected = candidates.stream().sorted(EXPECTED).toList();
      Problem problem = problem(shuffled(candidates));
      for (int i : shuffled(IntStream.range(0, size).boxed().toList())) {
        assertEquals(expected.get(i).effectiveValue(), problem.effectiveValueAt(i));
        assertEquals(expected.get(i).vsize(), problem.vsizeAt(i));
        assertEquals(expected.get(i).inputs(), problem.inputsAt(i));
        assertSame(expected.get(i), problem.candidates().get(i));
      }
      assertEquals(expected, problem.candidates());
    }
  }

  @Test
  void groupsOfOneValueAndSizeGoByTheirNumberOfCoins() {
    Candidate fewer = Candidate.of(coins(0, 68, InputType.P2PK, 1), 1_000);
    Candidate more = Candidate.of(coins(100, 114, InputType.P2WPKH, 9), 1_000);
    assertEquals(fewer.vsize(), more.vsize());
    assertEquals(List.of(fewer, more), problem(List.of(more, fewer)).candidates());
  }

  @Test
  void offersItsOwnCandidatesAndNoCopyOfThem() {
    List<Candidate> candidates = candidates(300, 3);
    Problem problem = problem(candidates);
    for (Candidate candidate : candidates) {
      assertTrue(problem.offers(candidate));
      assertFalse(problem.offers(Candidate.of(candidate.coins(), candidate.effectiveValue())));
    }
  }

  @Test
  void cannotBeChanged() {
    List<Candidate> given = new ArrayList<>(candidates(10, 3));
    List<Candidate> expected = given.stream().sorted(EXPECTED).toList();
    List<Candidate> offered = problem(given).candidates();
    given.clear();
    assertThrows(UnsupportedOperationException.class, () -> offered.sort(EXPECTED.reversed()));
    assertThrows(UnsupportedOperationException.class, offered::clear);
    assertEquals(expected, offered);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"optimization", "knapsack-leverage", "myopic", "strategic", "greedy-genetic"})
  void aSearchLeavesMostTiesUnbroken(String algorithm) throws Exception {
    List<Utxo> coins = new ArrayList<>();
    for (int i = 0; i < 4_000; i++) {
      coins.add(new WatchedCoin(i, 100_000 + 7 * (i / 2), TYPES.get(i / 2 % 2), 1));
    }
    Spend spend = TestCoin.spend(50_000, 10_000).withUpcoming(List.of(TestCoin.payment(70_000)));
    CoinPicker.builder().algorithm(algorithm).build().plan(coins, spend);
    assertTrue(askedForTxId.size() < coins.size() / 10, "asked " + askedForTxId.size());
  }

  /** Values span every magnitude, and a tenth of the candidates are groups. */
  private List<Candidate> candidates(int count, int distinctValues) {
    long[] values =
        random.longs(distinctValues).map(bits -> 1 + (bits >>> random.nextInt(2, 64))).toArray();
    List<Candidate> candidates = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      List<Utxo> coins =
          coins(
              100 * i,
              random.nextInt(10) == 0 ? random.nextInt(2, 100) : 1,
              TYPES.get(random.nextInt(TYPES.size())),
              DEPTHS[random.nextInt(DEPTHS.length)]);
      candidates.add(Candidate.of(coins, values[random.nextInt(values.length)]));
    }
    return candidates;
  }

  private List<Utxo> coins(int firstIndex, int count, InputType type, int depth) {
    return IntStream.range(firstIndex, firstIndex + count)
        .<Utxo>mapToObj(index -> new WatchedCoin(index, 1_000, type, depth))
        .toList();
  }

  private <T> List<T> shuffled(List<T> items) {
    List<T> copy = new ArrayList<>(items);
    Collections.shuffle(copy, random);
    return copy;
  }

  private static Problem problem(List<Candidate> candidates) {
    return Problem.builder(TestCoin.spend(1_000, 0), candidates, 1).build();
  }

  /** Comes from one of seven transactions, and notes when it is asked which. */
  private final class WatchedCoin implements Utxo {
    private final int index;
    private final long value;
    private final InputType type;
    private final int depth;

    WatchedCoin(int index, long value, InputType type, int depth) {
      this.index = index;
      this.value = value;
      this.type = type;
      this.depth = depth;
    }

    @Override
    public Sha256Hash txId() {
      askedForTxId.add(index);
      return Sha256Hash.of(new byte[index % 7]);
    }

    @Override
    public int index() {
      return index;
    }

    @Override
    public Coin value() {
      return Coin.valueOf(value);
    }

    @Override
    public InputType type() {
      return type;
    }

    @Override
    public int depth() {
      return depth;
    }

    @Override
    public Object address() {
      return index;
    }
  }
}
