package dev.coinpicker.testing;

import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.SegwitAddress;
import org.bitcoinj.base.Sha256Hash;

/** A coin for planning without a wallet. */
public record TestCoin(int index, Coin value, InputType type, int depth, Object address)
    implements Utxo {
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
