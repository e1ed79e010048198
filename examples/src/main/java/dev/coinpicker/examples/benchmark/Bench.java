package dev.coinpicker.examples.benchmark;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.examples.common.OfflineWallet;
import dev.coinpicker.model.Payment;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.wallet.SendRequest;
import org.jspecify.annotations.Nullable;

/** A real wallet with coins from 1,000 sat to 0.1 BTC, and a cycle of payments to make from it. */
final class Bench {
  static final String STOCK = "bitcoinj-default";
  private static final int ADDRESSES = 200;
  private static final int PAYMENTS = 64;
  private static final int UPCOMING = 5;

  private final OfflineWallet wallet;
  private final @Nullable CoinPicker picker;
  private final List<Payment> payments;
  private int turn;

  /** A fifth of the addresses are P2PKH. Past payments paid from 2 to 60 sat/vB. */
  Bench(String algorithm, int coins, int coinsPerParent, int pastPayments) {
    Context.propagate(new Context());
    wallet = new OfflineWallet();
    picker =
        algorithm.equals(STOCK) ? null : CoinPicker.builder().algorithm(algorithm).seed(1).build();
    SplittableRandom random = new SplittableRandom(1);
    payments =
        amounts(random, PAYMENTS + UPCOMING, 4, 7.5)
            .mapToObj(amount -> Payment.of(OfflineWallet.STRANGER, Coin.valueOf(amount)))
            .toList();
    List<Address> addresses =
        IntStream.range(0, ADDRESSES)
            .mapToObj(
                i -> wallet.freshReceiveAddress(i % 5 == 0 ? ScriptType.P2PKH : ScriptType.P2WPKH))
            .toList();
    for (int made = 0; made < coins; made += coinsPerParent) {
      wallet.receive(
          addresses.get(random.nextInt(ADDRESSES)),
          random.nextInt(1, 10_000),
          amounts(random, coinsPerParent, 3, 7).toArray());
    }
    SplittableRandom past = new SplittableRandom(2);
    amounts(past, pastPayments, 4, 7.5)
        .forEach(
            amount -> wallet.filePastPayment(addresses.get(1), amount, 110 * past.nextLong(2, 61)));
  }

  private static LongStream amounts(
      SplittableRandom random, int count, double fromPower, double toPower) {
    return random.doubles(count, fromPower, toPower).mapToLong(power -> (long) Math.pow(10, power));
  }

  /** Completes the next payment, unsigned, and leaves the wallet as it was. */
  Transaction complete(int satPerVb, boolean lookAhead) throws InsufficientMoneyException {
    turn = (turn + 1) % PAYMENTS;
    SendRequest request = SendRequest.to(OfflineWallet.STRANGER, payments.get(turn).amount());
    request.feePerKb = Coin.valueOf(1000L * satPerVb);
    request.signInputs = false;
    if (picker != null) {
      picker.prepare(
          wallet, request, payments.subList(turn + 1, turn + 1 + (lookAhead ? UPCOMING : 0)));
    }
    wallet.completeTx(request);
    return request.tx;
  }
}
