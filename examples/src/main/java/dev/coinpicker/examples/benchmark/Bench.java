package dev.coinpicker.examples.benchmark;

import com.google.common.primitives.Ints;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.examples.common.OfflineWallet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.core.TransactionWitness;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.WalletTransaction;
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

  /** Adds own pending transactions in chains of this length, at rates around that of the sends. */
  void addPending(int count, int chainLength) {
    SplittableRandom random = new SplittableRandom(4);
    Address change = wallet.currentChangeAddress();
    TransactionWitness witness = TransactionWitness.of(new byte[72], new byte[33]);
    for (int made = 0; made < count; made += chainLength) {
      Transaction parent = new Transaction();
      parent.addInput(Sha256Hash.twiceOf(Ints.toByteArray(made)), 0, ScriptBuilder.createEmpty());
      parent.addOutput(Coin.valueOf(1_000_000), change);
      WalletTransaction.Pool pool = WalletTransaction.Pool.SPENT;
      parent.getConfidence().setAppearedAtChainHeight(1);
      for (int link = 0; link < chainLength; link++) {
        TransactionOutput coin = parent.getOutput(0);
        Transaction tx = new Transaction();
        tx.replaceInput(0, tx.addInput(coin).withWitness(witness));
        tx.addOutput(
            coin.getValue().subtract(Coin.valueOf(10_000 + 141 * random.nextLong(1, 20))), change);
        tx.addOutput(Coin.valueOf(10_000), OfflineWallet.STRANGER);
        tx.getConfidence().setConfidenceType(TransactionConfidence.ConfidenceType.PENDING);
        coin.markAsSpent(tx.getInput(0));
        wallet.addWalletTransaction(new WalletTransaction(pool, parent));
        parent = tx;
        pool = WalletTransaction.Pool.PENDING;
      }
      wallet.addWalletTransaction(new WalletTransaction(pool, parent));
    }
  }

  /** Freezes so many coins: the wallet's own but for a tenth, and then others that it once had. */
  void freeze(int count) {
    List<TransactionOutput> coins = wallet.getUnspents();
    Stream<TransactionOutPoint> own =
        coins.stream().skip(coins.size() / 10).map(TransactionOutput::getOutPointFor);
    Stream<TransactionOutPoint> gone =
        IntStream.range(0, count)
            .mapToObj(i -> new TransactionOutPoint(0, Sha256Hash.of(Ints.toByteArray(i))));
    WalletSettings.of(wallet).freeze(Stream.concat(own, gone).limit(count).toList());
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
