package dev.coinpicker.testing;

import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.SegwitAddress;
import org.bitcoinj.base.Sha256Hash;

/** A coin for planning without a wallet. */
public record TestCoin(int index, Coin value, InputType type, int depth, Object address)
    implements Utxo {
  private static final Map<InputType, Integer> WEIGHTS =
      Map.of(
          InputType.P2WPKH,
          272,
          InputType.P2PKH,
          592,
          InputType.P2PKH_UNCOMPRESSED,
          720,
          InputType.P2PK,
          456);

  /** Returns P2WPKH coins on distinct addresses, the oldest first. */
  public static List<TestCoin> of(long... values) {
    return IntStream.range(0, values.length)
        .mapToObj(
            i -> new TestCoin(i, Coin.valueOf(values[i]), InputType.P2WPKH, values.length - i, i))
        .toList();
  }

  /** Returns coins of mixed types that share some addresses. */
  public static List<TestCoin> random(SplittableRandom random, int count, long min, long max) {
    List<TestCoin> coins = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int address = random.nextInt(count);
      InputType type =
          address % 2 == 0 ? InputType.P2WPKH : List.of(InputType.values()).get(address / 2 % 4);
      coins.add(
          new TestCoin(
              i, Coin.valueOf(random.nextLong(min, max)), type, random.nextInt(1, 100), address));
    }
    return coins;
  }

  /**
   * Returns the size of a transaction with these inputs and 31 vB outputs, as BIP 141 defines it.
   */
  public static int vsize(List<? extends Utxo> inputs, int outputs) {
    int weight = 4 * (10 + 31 * outputs);
    int legacy = 0;
    for (Utxo input : inputs) {
      weight += WEIGHTS.get(input.type());
      legacy += input.type() == InputType.P2WPKH ? 0 : 1;
    }
    return (weight + (legacy < inputs.size() ? 2 + legacy : 0) + 3) / 4;
  }

  /** Returns coins as SegWit inputs of the same sizes, which then add up without rounding. */
  public static List<Utxo> additive(List<TestCoin> coins) {
    record Sized(
        Sha256Hash txId,
        int index,
        Coin value,
        InputType type,
        int vsize,
        int depth,
        Object address)
        implements Utxo {}
    List<Utxo> sized = new ArrayList<>();
    for (TestCoin c : coins) {
      sized.add(
          new Sized(c.txId(), c.index, c.value, InputType.P2WPKH, c.vsize(), c.depth, c.address));
    }
    return sized;
  }

  /** Returns a payment whose output is 31 vB. */
  public static Payment payment(long amount) {
    return Payment.of(
        SegwitAddress.fromHash(BitcoinNetwork.REGTEST, new byte[20]), Coin.valueOf(amount));
  }

  public static Spend spend(long amount, long satPerKvB) {
    return Spend.of(List.of(payment(amount)), FeeRate.ofSatPerKvB(satPerKvB));
  }

  @Override
  public Sha256Hash txId() {
    return Sha256Hash.ZERO_HASH;
  }
}
