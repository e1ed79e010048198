package dev.coinpicker.examples.benchmark;

import dev.coinpicker.examples.common.OfflineWallet;
import dev.coinpicker.model.Payment;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.bitcoinj.base.Coin;

/** The same payments over and over. The larger ones need several coins. */
final class PaymentCycle {
  private static final int LENGTH = 64;
  private static final int UPCOMING = 5;

  private final List<Payment> payments =
      amounts(new SplittableRandom(3), LENGTH + UPCOMING)
          .mapToObj(amount -> Payment.of(OfflineWallet.STRANGER, Coin.valueOf(amount)))
          .toList();
  private int turn;

  /** From 10,000 sat to 0.3 BTC, evenly on a logarithmic scale. */
  static LongStream amounts(SplittableRandom random, int count) {
    return random.doubles(count, 4, 7.5).mapToLong(power -> (long) Math.pow(10, power));
  }

  Payment next() {
    turn = (turn + 1) % LENGTH;
    return payments.get(turn);
  }

  List<Payment> upcoming() {
    return payments.subList(turn + 1, turn + 1 + UPCOMING);
  }
}
