package dev.coinpicker.examples.simulator;

import static java.util.Objects.requireNonNull;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.examples.common.OfflineWallet;
import dev.coinpicker.model.Spend;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/** Pays through a real {@link Wallet} and {@code completeTx}. Slow, and the check on the others. */
final class WalletAccount implements Account {
  private final OfflineWallet wallet = new OfflineWallet();
  private final @Nullable CoinPicker picker;
  private long nanos;

  /** Without a picker, the wallet keeps bitcoinj's selector. */
  WalletAccount(@Nullable CoinPicker picker) {
    this.picker = picker;
  }

  @Override
  public void deposit(long satoshis, int height) {
    wallet
        .receive(wallet.freshReceiveAddress(), 1, satoshis)
        .getConfidence()
        .setAppearedAtChainHeight(height);
  }

  @Override
  public List<Sent> pay(Spend spend, int height) {
    // The picker has noted the past payments as they were made.
    wallet.forgetSpent();
    for (TransactionOutput coin : wallet.getUnspents()) {
      TransactionConfidence confidence =
          requireNonNull(coin.getParentTransaction()).getConfidence();
      confidence.setDepthInBlocks(height - confidence.getAppearedAtChainHeight());
    }
    SendRequest request = SendRequest.forTx(new Transaction());
    spend.payments().forEach(each -> request.tx.addOutput(each.amount(), OfflineWallet.STRANGER));
    request.feePerKb = Coin.valueOf(spend.feeRate().satPerKvB());
    request.ensureMinRequiredFee = false;
    request.signInputs = false;
    request.shuffleOutputs = false;
    List<Sent> sent = new ArrayList<>();
    try {
      PreparedSend prepared =
          picker == null ? null : picker.prepare(wallet, request, spend.upcoming());
      sent.add(send(request, List.of(), height));
      if (prepared != null && prepared.plan().followUp().isPresent()) {
        sent.add(
            send(
                prepared.followUp().orElseThrow().request(),
                prepared.plan().followUp().orElseThrow().payments(),
                height));
      }
    } catch (InsufficientMoneyException | Wallet.TransactionCompletionException refused) {
      return sent;
    }
    return sent;
  }

  private Sent send(SendRequest request, List<Integer> upcoming, int height)
      throws InsufficientMoneyException {
    List<Coin> amounts = request.tx.getOutputs().stream().map(TransactionOutput::getValue).toList();
    long start = System.nanoTime();
    wallet.completeTx(request);
    nanos += System.nanoTime() - start;
    Transaction tx = request.tx;
    wallet.confirm(tx, height);
    List<Long> inputs =
        tx.getInputs().stream().map(input -> requireNonNull(input.getValue()).value).toList();
    return new Sent(
        inputs,
        amounts,
        tx.getWalletOutputs(wallet).stream().map(TransactionOutput::getValue).toList(),
        requireNonNull(tx.getFee()).value,
        upcoming);
  }

  @Override
  public LongStream coinValues() {
    return wallet.getUnspents().stream()
        .map(TransactionOutput::getValue)
        .sorted(Comparator.reverseOrder())
        .mapToLong(coin -> coin.value);
  }

  @Override
  public long selectionNanos() {
    return nanos;
  }
}
