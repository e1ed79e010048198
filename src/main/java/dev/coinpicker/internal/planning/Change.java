package dev.coinpicker.internal.planning;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.bitcoinj.base.Coin;

/** Divides change among several outputs. */
final class Change {
  private Change() {}

  /** Returns parts with another sum. Only the largest differs, and may become negative. */
  static List<Coin> resized(List<Coin> parts, long sum) {
    List<Coin> resized = new ArrayList<>(parts);
    Coin largest = Collections.max(parts);
    Coin others = parts.stream().reduce(Coin.ZERO, Coin::add).subtract(largest);
    resized.set(parts.indexOf(largest), Coin.valueOf(sum - others.value));
    return resized;
  }
}
