package dev.coinpicker.examples.benchmark;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.examples.common.OfflineWallet;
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

/** A real wallet to send from. */
final class Bench {
  static final String STOCK = "bitcoinj-default";
  private static final int ADDRESSES = 200;

  private final OfflineWallet wallet;
  private final @Nullable CoinPicker picker;
  private final PaymentCycle payments = new PaymentCycle();

  /** A fifth of the addresses are P2PKH. Past payments paid from 2 to 60 sat/vB. */
  Bench(String algorithm, int coins, int coinsPerParent, int pastPayments) {
    Context.propagate(new Context());
    wallet = new OfflineWallet();
    picker =
        algorithm.equals(STOCK) ? null : CoinPicker.builder().algorithm(algorithm).seed(1).build();
    SplittableRandom random = new SplittableRandom(1);

    List<Address> addresses =
        IntStream.range(0, ADDRESSES)
            .mapToObj(
                i -> wallet.freshReceiveAddress(i % 5 == 0 ? ScriptType.P2PKH : ScriptType.P2WPKH))
            .toList();
    for (int made = 0; made < coins; made += coinsPerParent) {
      wallet.receive(
          addresses.get(random.nextInt(ADDRESSES)),
          random.nextInt(1, 10_000),
          coinValues(random, coinsPerParent).toArray());
    }
    SplittableRandom past = new SplittableRandom(2);
    PaymentCycle.amounts(past, pastPayments)
        .forEach(
            amount -> wallet.filePastPayment(addresses.get(1), amount, 110 * past.nextLong(2, 61)));
  }

  /** From 1,000 sat to 0.1 BTC, evenly on a logarithmic scale. */
  static LongStream coinValues(SplittableRandom random, int count) {
    return random.doubles(count, 3, 7).mapToLong(power -> (long) Math.pow(10, power));
  }

  /** Completes the next payment, unsigned, and leaves the wallet as it was. */
  Transaction complete(int satPerVb, boolean lookAhead) throws InsufficientMoneyException {

    SendRequest request = SendRequest.to(OfflineWallet.STRANGER, payments.next().amount());
    request.feePerKb = Coin.valueOf(1000L * satPerVb);
    request.signInputs = false;
    if (picker != null) {
      picker.prepare(wallet, request, lookAhead ? payments.upcoming() : List.of());
    }
    wallet.completeTx(request);
    return request.tx;
  }
}
