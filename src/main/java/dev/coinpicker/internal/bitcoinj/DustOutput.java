package dev.coinpicker.internal.bitcoinj;

import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.SendRequest;

/**
 * Lets a dust payment reach our selector, which can say what the limit is; bitcoinj would refuse it
 * first, without a word. Refusing it in {@code prepare} would be too early, since the request may
 * still be edited.
 */
public final class DustOutput extends TransactionOutput {
  private final SendRequest request;
  private final CoinSelector selector;

  private DustOutput(TransactionOutput output, SendRequest request, CoinSelector selector) {
    super(request.tx, output.getValue(), output.getScriptBytes());
    this.request = request;
    this.selector = selector;
  }

  /** Stands in for each dust output, for as long as the request keeps this selector. */
  public static void mask(SendRequest request, CoinSelector selector) {
    for (int i = 0; request.ensureMinRequiredFee && i < request.tx.getOutputs().size(); i++) {
      TransactionOutput output = request.tx.getOutput(i);
      if (!request.emptyWallet && output.isDust()) {
        request.tx.replaceOutput(i, new DustOutput(output, request, selector));
      }
    }
  }

  public static void unmask(Transaction tx) {
    for (int i = 0; i < tx.getOutputs().size(); i++) {
      if (tx.getOutput(i) instanceof DustOutput) {
        tx.replaceOutput(i, tx.getOutput(i).duplicateDetached());
      }
    }
  }

  @Override
  public boolean isDust() {
    return super.isDust() && !(selector.equals(request.coinSelector) && Caller.isSend());
  }
}
