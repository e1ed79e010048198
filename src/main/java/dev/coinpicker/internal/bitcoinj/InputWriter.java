package dev.coinpicker.internal.bitcoinj;

import com.google.common.collect.Lists;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Utxo;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.Wallet;

/** Writes a plan's inputs into a transaction, with their sequences and the lock time. */
public final class InputWriter {
  private static final long FINAL = TransactionInput.NO_SEQUENCE;

  /** Nodes ignore a lock time if every input is final. */
  private static final long ENABLES_LOCK_TIME = FINAL - 1;

  private static final long SIGNALS_REPLACEMENT = FINAL - 2;

  /** Bitcoin Core's limit. The height of an older tip would mark the wallet. */
  private static final Duration CURRENT_TIP = Duration.ofHours(8);

  private final List<? extends Utxo> inputs;
  private final Function<Utxo, Optional<TransactionOutput>> own;
  private final long sequence;
  private final long lockTime;

  /**
   * Takes the inputs, which start with the pre-added ones.
   *
   * @param own finds the wallet's output of a coin, unless the coin is somebody else's
   */
  public InputWriter(
      Wallet wallet,
      Transaction tx,
      Settings settings,
      List<? extends Utxo> inputs,
      Function<Utxo, Optional<TransactionOutput>> own) {
    this.inputs = inputs;
    this.own = own;
    boolean snipingGuard = settings.get(Setting.ANTI_FEE_SNIPING) && !tx.lockTime().isSet();
    lockTime = snipingGuard ? currentHeight(wallet) : tx.lockTime().rawValue();
    sequence =
        settings.get(Setting.REPLACEABLE)
            ? SIGNALS_REPLACEMENT
            : lockTime != 0 ? ENABLES_LOCK_TIME : FINAL;
  }

  private static int currentHeight(Wallet wallet) {
    Instant oldest = Instant.now().minus(CURRENT_TIP);
    return wallet.lastBlockSeenTime().filter(time -> time.isBefore(oldest)).isPresent()
        ? 0
        : Math.max(0, wallet.getLastBlockSeenHeight());
  }

  /** Returns whether bitcoinj would add these inputs just as {@link #write} does. */
  boolean areLikeBitcoinjs(Transaction tx) {
    return sequence == FINAL && tx.getInputs().isEmpty();
  }

  List<TransactionOutput> coins() {
    return Lists.transform(inputs, coin -> own.apply(coin).get());
  }

  /** Pre-added inputs keep what they were given. */
  void write(Transaction tx) {
    int preAdded = tx.getInputs().size();
    // Final is also what an input has if nobody chose, so it gives way where no other can serve.
    boolean served =
        inputs.size() > preAdded
            || tx.getInputs().stream().anyMatch(input -> input.getSequenceNumber() <= sequence);
    for (int i = 0; i < inputs.size(); i++) {
      Utxo coin = inputs.get(i);
      Optional<TransactionOutput> output = own.apply(coin);
      if (i >= preAdded) {
        tx.replaceInput(i, tx.addInput(output.get()).withSequence(sequence));
        continue;
      }
      TransactionInput given = tx.getInput(i);
      boolean keeps = served || given.hasSequence() || !output.isPresent();
      // bitcoinj signs the inputs that are connected to a coin, and throws at somebody else's.
      TransactionOutPoint outPoint =
          output.map(TransactionOutput::getOutPointFor).orElseGet(() -> Utxos.outPoint(coin));
      tx.replaceInput(
          i, copy(given, outPoint, keeps ? given.getSequenceNumber() : sequence, coin.value()));
    }
    tx.setLockTime(lockTime);
  }

  static TransactionInput copy(
      TransactionInput given, TransactionOutPoint outPoint, long sequence, Coin value) {
    return new TransactionInput(
        given.getParentTransaction(),
        given.getScriptBytes(),
        outPoint,
        sequence,
        value,
        given.getWitness());
  }
}
