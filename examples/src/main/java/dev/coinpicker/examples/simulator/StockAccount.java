package dev.coinpicker.examples.simulator;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.coinpicker.examples.common.OfflineWallet;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.DefaultCoinSelector;

/** Pays with bitcoinj's own selector, called in rounds as {@code Wallet.completeTx} calls it. */
final class StockAccount implements Account {
  private static final int MAX_SIGNED_INPUTS = 672;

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
  public List<Sent> pay(Event event, List<Payment> upcoming, int height) {
    coins.before(height);
    long amount = -event.satoshis();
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
      long due =
          event.feeRate().satPerKvB()
              * Sent.vsize(selection.outputs().size(), change > 0 ? 2 : 1)
              / 1000;
      if (fee >= due) {
        return selection.outputs().size() > MAX_SIGNED_INPUTS
            ? List.of()
            : List.of(commit(selection, amount, change, fee, height));
      }
      fee = due;
    }
  }

  private Sent commit(CoinSelection selection, long amount, long change, long fee, int height) {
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
    return new Sent(inputs, List.of(Coin.valueOf(amount)), change, fee, List.of());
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
