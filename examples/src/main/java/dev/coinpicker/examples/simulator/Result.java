package dev.coinpicker.examples.simulator;

import dev.coinpicker.model.FeeRate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** What one algorithm did on one draw of a workload. */
final class Result {
  private static final int MAX_COUNTED_INPUTS = 40;
  private static final int BINS_PER_DOUBLING = 4;

  private final Workload workload;

  long payments;
  long refused;
  long transactions;
  long fees;
  long inputs;
  long changeless;
  long changeSpotted;
  long feesDueMillisatoshis;
  long selectionNanos;
  double surcharge;
  final long[] inputCounts = new long[MAX_COUNTED_INPUTS + 1];

  /** One entry for each sample. */
  final List<Integer> rows = new ArrayList<>();

  final List<Long> poolSizes = new ArrayList<>();
  private final List<Long> costs = new ArrayList<>();
  final List<Double> spreads = new ArrayList<>();

  /** As of the latest sample. */
  final long[] valueBins = new long[52 * BINS_PER_DOUBLING];

  long dust;

  Result(Workload workload) {
    this.workload = workload;
  }

  void count(Sent sent, FeeRate requested) {
    payments += sent.payments().size();
    transactions++;
    fees += sent.fee();
    inputs += sent.inputs().size();
    inputCounts[Math.min(MAX_COUNTED_INPUTS, sent.inputs().size())]++;
    feesDueMillisatoshis += requested.satPerKvB() * sent.vsize();
    if (sent.changes().isEmpty()) {
      changeless++;
    } else if (sent.payments().stream()
        .allMatch(
            payment ->
                suspicion(sent.changes().get(0).value, sent) > suspicion(payment.value, sent))) {
      changeSpotted++;
    }
  }

  /** Counts the two textbook signs of change: not a round amount, and smaller than every input. */
  private static int suspicion(long output, Sent sent) {
    return (output % 1_000 != 0 ? 1 : 0) + (output < Collections.min(sent.inputs()) ? 1 : 0);
  }

  void sample(int row, Account account) {
    long[] values = account.coinValues().toArray();
    Arrays.fill(valueBins, 0);
    dust = 0;
    for (long value : values) {
      valueBins[(int) (BINS_PER_DOUBLING * Math.log((double) value) / Math.log(2))]++;
      dust += value < workload.dustBelow() ? 1 : 0;
    }
    double entropy =
        Arrays.stream(valueBins)
            .filter(count -> count > 0)
            .mapToDouble(count -> (double) count / values.length)
            .map(share -> -share * Math.log(share))
            .sum();
    rows.add(row);
    poolSizes.add((long) values.length);
    costs.add(fees + values.length * workload.costPerCoinLeft());
    spreads.add(values.length == 0 ? 0 : Math.exp(entropy));
    selectionNanos = account.selectionNanos();
  }

  long totalCost() {
    return costs.get(costs.size() - 1);
  }

  /** Returns the cost at the last sample within this share of the rows. */
  long costAt(double share) {
    int found = Collections.binarySearch(rows, (int) Math.round(share * rows.get(rows.size() - 1)));
    return costs.get(Math.max(0, found < 0 ? -found - 2 : found));
  }

  double perTransaction(double total) {
    return total / Math.max(1, transactions);
  }
}
