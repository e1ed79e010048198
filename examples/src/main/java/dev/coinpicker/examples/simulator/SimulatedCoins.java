package dev.coinpicker.examples.simulator;

import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;

/** Confirmed P2WPKH coins, each on an address of its own. */
final class SimulatedCoins {
  /** The list stays sorted by falling value, which makes the selectors' own sorting cheap. */
  private static final Comparator<SimulatedCoin> ORDER =
      Comparator.comparing(SimulatedCoin::value).reversed().thenComparingInt(SimulatedCoin::index);

  private final List<SimulatedCoin> coins = new ArrayList<>();
  private int made;
  private int height;

  /** Returns the coins as they stand just before the block of this height. */
  List<SimulatedCoin> before(int height) {
    this.height = height;
    return Collections.unmodifiableList(coins);
  }

  SimulatedCoin add(long satoshis, int height) {
    SimulatedCoin coin = new SimulatedCoin(made++, Coin.valueOf(satoshis), height);
    coins.add(-Collections.binarySearch(coins, coin, ORDER) - 1, coin);
    return coin;
  }

  /** Removes coins and returns their values. */
  List<Long> spend(List<? extends Utxo> spent) {
    spent.forEach(
        coin -> coins.remove(Collections.binarySearch(coins, (SimulatedCoin) coin, ORDER)));
    return spent.stream().map(coin -> coin.value().value).toList();
  }

  LongStream values() {
    return coins.stream().mapToLong(coin -> coin.value().value);
  }

  final class SimulatedCoin implements Utxo {
    private final int serial;
    private final Coin value;
    private final int minedAt;

    private SimulatedCoin(int serial, Coin value, int minedAt) {
      this.serial = serial;
      this.value = value;
      this.minedAt = minedAt;
    }

    @Override
    public Sha256Hash txId() {
      return Sha256Hash.ZERO_HASH;
    }

    @Override
    public int index() {
      return serial;
    }

    @Override
    public Coin value() {
      return value;
    }

    @Override
    public InputType type() {
      return InputType.P2WPKH;
    }

    @Override
    public int depth() {
      return height - minedAt;
    }

    @Override
    public Object address() {
      return this;
    }
  }
}
