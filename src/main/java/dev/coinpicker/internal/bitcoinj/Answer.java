package dev.coinpicker.internal.bitcoinj;

import com.google.common.collect.ImmutableList;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelection;
import org.jspecify.annotations.Nullable;

/**
 * A selection that learns what it is for by how it is read. A balance query asks only for its
 * total; a send goes on to its coins. So what belongs to a send is done when the coins are first
 * asked for.
 */
public abstract class Answer extends CoinSelection {
  /** A round of the fee loop reads the coins to build with them and to price them. */
  private static final int READS_IN_A_ROUND = 2;

  private int totalReads;
  private int coinReads;
  private @Nullable List<TransactionOutput> coins;

  protected Answer(List<TransactionOutput> coins) {
    super(coins);
  }

  /**
   * Returns the coins for what may be a send, or throws.
   *
   * @param totalReads how often the total was read first, which is the same in all rounds of a send
   */
  protected abstract List<TransactionOutput> send(int totalReads);

  /** Returns the total to report once the coins for a send have been given out. */
  protected Coin total(List<TransactionOutput> given) {
    return new CoinSelection(given).totalValue();
  }

  /** Called if the coins are read once more than in a round, as they are when a send is built. */
  protected void built() {}

  /** Returns whether a selection was read as the fee loop itself reads one. */
  public static boolean isByFeeLoop(int totalReads) {
    return totalReads >= READS_IN_A_ROUND;
  }

  @Override
  public final Coin totalValue() {
    totalReads++;
    // A round starts with the total. What was read before that, a selector in between has read.
    coinReads = 0;
    return coins == null ? super.totalValue() : total(coins);
  }

  @Override
  public final List<TransactionOutput> outputs() {
    if (coins == null) {
      coins = ImmutableList.copyOf(send(totalReads));
    }
    if (++coinReads == READS_IN_A_ROUND + 1) {
      built();
    }
    return coins;
  }
}
