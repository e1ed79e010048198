package dev.coinpicker.examples.simulator;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.coinpicker.examples.common.OfflineWallet;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.base.VarInt;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.DefaultCoinSelector;

/** Pays with bitcoinj's own selector, called in rounds as {@code Wallet.completeTx} calls it. */
final class StockAccount implements Account {
  /** What bitcoinj charges for a P2WPKH input, which is a vB more than it takes. */
  private static final int INPUT_VSIZE = 69;

  /** bitcoinj holds the bytes of the signed transaction against its size limit, not the vB. */
  private static final double MEAN_SIGNED_INPUT_BYTES = 148.5;

  private final CoinSelector selector = DefaultCoinSelector.get(BitcoinNetwork.REGTEST);
  private final SimulatedCoins coins = new SimulatedCoins();
  private final List<TransactionOutput> outputs = new ArrayList<>();
  private final long dustLimit;
  private long nanos;

  StockAccount(boolean feeFree) {
    dustLimit = feeFree ? 1 : Payment.of(OfflineWallet.STRANGER, Coin.ZERO).dustLimit().value;
  }

  @Override
  public void deposit(long satoshis, int height) {
    outputs.add(new Output(coins.add(satoshis, height)));
  }

  @Override
  public List<Sent> pay(Spend spend, int height) {
    coins.before(height);
    long amount = spend.amount().value;
    long fee = 0;
    while (true) {
      long start = System.nanoTime();
      CoinSelection selection = selector.select(Coin.valueOf(amount + fee), outputs);
      nanos += System.nanoTime() - start;
      long change = selection.totalValue().value - amount - fee;
      if (change < 0) {
        return List.of();
      }
      if (change < dustLimit) {
        fee += change;
        change = 0;
      }
      int inputs = selection.outputs().size();
      int rest = sizeBesidesInputs(inputs, spend.payments().size() + (change > 0 ? 1 : 0));
      long due = spend.feeRate().satPerKvB() * (INPUT_VSIZE * inputs + rest) / 1000;
      if (fee >= due) {
        return MEAN_SIGNED_INPUT_BYTES * inputs + rest > Transaction.MAX_STANDARD_TX_SIZE
            ? List.of()
            : List.of(commit(selection, spend, change, fee, height));
      }
      fee = due;
    }
  }

  private static int sizeBesidesInputs(int inputs, int outputs) {
    return 8 + VarInt.sizeOf(inputs) + VarInt.sizeOf(outputs) + 31 * outputs;
  }

  private Sent commit(CoinSelection selection, Spend spend, long change, long fee, int height) {
    Set<TransactionOutput> spent = Sets.newIdentityHashSet();
    spent.addAll(selection.outputs());
    outputs.removeIf(spent::contains);
    List<Long> inputs =
        coins.spend(Lists.transform(selection.outputs(), output -> ((Output) output).coin));
    if (change > 0) {
      deposit(change, height);
    }
    // Nearly sorted input spares the selector's sort most of its slow comparisons.
    outputs.sort(
        Comparator.comparingDouble(
            output ->
                -(double) ((Output) output).coin.value().value
                    * output.getParentTransactionDepthInBlocks()));
    return new Sent(
        inputs,
        Lists.transform(spend.payments(), Payment::amount),
        change > 0 ? List.of(Coin.valueOf(change)) : List.of(),
        fee,
        List.of());
  }

  @Override
  public LongStream coinValues() {
    return coins.values();
  }

  @Override
  public long selectionNanos() {
    return nanos;
  }

  private static final class Output extends TransactionOutput {
    final Utxo coin;

    Output(Utxo coin) {
      super(null, coin.value(), new byte[0]);
      this.coin = coin;
    }

    @Override
    public int getParentTransactionDepthInBlocks() {
      return coin.depth();
    }

    @Override
    public Sha256Hash getParentTransactionHash() {
      return coin.txId();
    }
  }
}
