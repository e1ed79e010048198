package dev.coinpicker.internal.cost;

import dev.coinpicker.model.PastPayment;
import dev.coinpicker.model.Spend;
import java.util.Arrays;
import java.util.List;

/** A wallet's past payments, sorted for look-up. Amounts are millisatoshis, rates sat/kvB. */
public final class History {
  private final long[] amounts;

  /** Holds the current rate too, so it is never empty. */
  private final long[] rates;

  private final long meanAmount;

  public History(Spend spend) {
    List<PastPayment> past = spend.history();
    amounts = new long[past.size()];
    rates = new long[past.size() + 1];
    rates[past.size()] = spend.feeRate().satPerKvB();
    double total = spend.amount().value * 1000.0;
    for (int i = 0; i < past.size(); i++) {
      amounts[i] = past.get(i).amount().value * 1000;
      rates[i] = past.get(i).feeRate().satPerKvB();
      total += (double) amounts[i];
    }
    Arrays.sort(amounts);
    Arrays.sort(rates);
    meanAmount = (long) (total / rates.length);
  }

  public int size() {
    return amounts.length;
  }

  /** Returns the mean of the past payments and this one. */
  public long meanAmount() {
    return meanAmount;
  }

  long rateAt(double quantile) {
    return rates[(int) (quantile * (rates.length - 1))];
  }

  long medianRate() {
    return rateAt(0.5);
  }

  int amountsBelow(long value) {
    // Amounts are whole satoshis, so an odd key is never found and gives its insertion point.
    return -Arrays.binarySearch(amounts, value | 1) - 1;
  }
}
