package dev.coinpicker.examples.benchmark;

import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.examples.common.OfflineWallet;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.AbstractBlockChain;
import org.bitcoinj.core.Block;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.StoredBlock;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.core.TransactionWitness;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.KeyChain;
import org.bitcoinj.wallet.KeyChainGroup;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletProtobufSerializer.WalletFactory;
import org.bitcoinj.wallet.WalletTransaction;
import org.jspecify.annotations.Nullable;

/** A real wallet that is fed by hand, with bitcoinj's consistency check left on. */
final class Bench {
  static final String STOCK = "bitcoinj-default";
  private static final BitcoinNetwork NETWORK = BitcoinNetwork.REGTEST;
  private static final int ADDRESSES = 200;

  /** Shared, since deriving them takes longer than filling a small wallet. */
  private static final KeyChainGroup KEYS =
      KeyChainGroup.builder(NETWORK).lookaheadSize(1).fromRandom(ScriptType.P2WPKH).build();

  /** A fifth of them are P2PKH. */
  private static final List<Address> RECEIVING =
      IntStream.range(0, ADDRESSES)
          .mapToObj(
              i ->
                  KEYS.freshAddress(
                      KeyChain.KeyPurpose.RECEIVE_FUNDS,
                      i % 5 == 0 ? ScriptType.P2PKH : ScriptType.P2WPKH,
                      null))
          .toList();

  /** Wallets that had a transaction in common would share its confidence. */
  private static final AtomicLong DEPOSITS = new AtomicLong();

  final Wallet wallet;

  /** The picker that prepares each request of a plain wallet. */
  private final @Nullable CoinPicker picker;

  private final PaymentCycle payments = new PaymentCycle();
  private final SplittableRandom random = new SplittableRandom(1);

  private Bench(WalletFactory factory, @Nullable CoinPicker picker) {
    Context.propagate(new Context());
    this.picker = picker;
    wallet = factory.create(NETWORK, KEYS);
    wallet.setLastBlockSeenHeight(800_000);
  }

  /** Returns an empty plain wallet that sends with this algorithm, or with bitcoinj's selector. */
  static Bench plain(String algorithm) {
    return new Bench(WalletFactory.DEFAULT, algorithm.equals(STOCK) ? null : picker(algorithm));
  }

  /** Returns an empty factory wallet that sends with {@code auto}. */
  static Bench factory() {
    return new Bench(picker("auto").walletFactory(), null);
  }

  private static CoinPicker picker(String algorithm) {
    return CoinPicker.builder().algorithm(algorithm).seed(1).build();
  }

  /** Adds confirmed coins. */
  Bench withCoins(int coins, int coinsPerParent) {
    for (int made = 0; made < coins; made += coinsPerParent) {
      file(nextDeposit(coinsPerParent), random.nextInt(1, 10_000), WalletTransaction.Pool.UNSPENT);
    }
    return this;
  }

  /** Adds buried payments at 2 to 60 sat/vB, each with the deposit that it spent whole. */
  Bench withPastPayments(int count) {
    SplittableRandom past = new SplittableRandom(2);
    for (long amount : PaymentCycle.amounts(past, count).toArray()) {
      Transaction deposit = deposit(RECEIVING.get(1), amount + 110 * past.nextLong(2, 61));
      Transaction payment = new Transaction();
      payment.replaceInput(0, payment.addInput(deposit.getOutput(0)).withWitness(witness()));
      payment.addOutput(Coin.valueOf(amount), OfflineWallet.STRANGER);
      deposit.getOutput(0).markAsSpent(payment.getInput(0));
      file(deposit, 101, WalletTransaction.Pool.SPENT);
      file(payment, 100, WalletTransaction.Pool.SPENT);
    }
    return this;
  }

  private Transaction nextDeposit(int coins) {
    return deposit(RECEIVING.get(random.nextInt(ADDRESSES)), coinValues(random, coins).toArray());
  }

  private static Transaction deposit(Address address, long... values) {
    Transaction tx = new Transaction();
    tx.addInput(
        Sha256Hash.of(Longs.toByteArray(DEPOSITS.incrementAndGet())),
        0,
        ScriptBuilder.createEmpty());
    for (long value : values) {
      tx.addOutput(Coin.valueOf(value), address);
    }
    return tx;
  }

  private static TransactionWitness witness() {
    return TransactionWitness.of(new byte[72], new byte[33]);
  }

  private void file(Transaction tx, int depth, WalletTransaction.Pool pool) {
    tx.getConfidence().setAppearedAtChainHeight(1);
    tx.getConfidence().setDepthInBlocks(depth);
    wallet.addWalletTransaction(new WalletTransaction(pool, tx));
  }

  /** Adds own pending transactions in chains of this length, at rates around that of the sends. */
  void addPending(int count, int chainLength) {
    SplittableRandom rates = new SplittableRandom(4);
    Address change = wallet.currentChangeAddress();
    for (int made = 0; made < count; made += chainLength) {
      Transaction parent = deposit(change, 1_000_000);
      WalletTransaction.Pool pool = WalletTransaction.Pool.SPENT;
      parent.getConfidence().setAppearedAtChainHeight(1);
      for (int link = 0; link < chainLength; link++) {
        TransactionOutput coin = parent.getOutput(0);
        Transaction tx = new Transaction();
        tx.replaceInput(0, tx.addInput(coin).withWitness(witness()));
        tx.addOutput(
            coin.getValue().subtract(Coin.valueOf(10_000 + 141 * rates.nextLong(1, 20))), change);
        tx.addOutput(Coin.valueOf(10_000), OfflineWallet.STRANGER);
        tx.getConfidence().setConfidenceType(TransactionConfidence.ConfidenceType.PENDING);
        tx.setPurpose(Transaction.Purpose.USER_PAYMENT);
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
    SendRequest request = request(payments.next().amount(), satPerVb);
    request.signInputs = false;
    if (picker != null) {
      picker.prepare(wallet, request, lookAhead ? payments.upcoming() : List.of());
    }
    wallet.completeTx(request);
    return request.tx;
  }

  /** Signs and commits the next payment at 10 sat/vB. */
  Transaction send() throws InsufficientMoneyException {
    return send(payments.next().amount());
  }

  Transaction send(Coin amount) throws InsufficientMoneyException {
    SendRequest request = request(amount, 10);
    if (picker != null) {
      picker.prepare(wallet, request);
    }
    return wallet.sendCoinsOffline(request);
  }

  private static SendRequest request(Coin amount, int satPerVb) {
    SendRequest request = SendRequest.to(OfflineWallet.STRANGER, amount);
    request.feePerKb = Coin.valueOf(1000L * satPerVb);
    return request;
  }

  /** Receives one more coin in a new block. */
  Transaction receive() {
    return mine(nextDeposit(1));
  }

  /** Confirms a transaction in a new block, which deepens all others. */
  Transaction mine(Transaction tx) {
    wallet.notifyNewBestBlock(confirm(tx));
    return tx;
  }

  /** Confirms a transaction at the next height, and leaves all others at their depths. */
  StoredBlock confirm(Transaction tx) {
    int height = wallet.getLastBlockSeenHeight() + 1;
    Block header =
        new Block(
            4, tx.getTxId(), tx.getTxId(), Instant.now(), Block.EASIEST_DIFFICULTY_TARGET, 0, null);
    StoredBlock block = new StoredBlock(header, BigInteger.ONE, height);
    wallet.receiveFromBlock(tx, block, AbstractBlockChain.NewBlockType.BEST_CHAIN, 0);
    wallet.setLastBlockSeenHeight(height);
    return block;
  }
}
