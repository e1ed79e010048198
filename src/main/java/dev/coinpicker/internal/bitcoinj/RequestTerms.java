package dev.coinpicker.internal.bitcoinj;

import dev.coinpicker.internal.planning.Payer;
import dev.coinpicker.model.FeeRate;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.wallet.SendRequest;

/** What bitcoinj makes of a request's fields. */
public final class RequestTerms {
  private RequestTerms() {}

  /** Returns the rate that bitcoinj will apply. */
  public static FeeRate feeRate(SendRequest request) {
    Coin minimum = Transaction.REFERENCE_DEFAULT_MIN_TX_FEE;
    boolean raise = request.ensureMinRequiredFee && request.feePerKb.isLessThan(minimum);
    return FeeRate.ofSatPerKvB((raise ? minimum : request.feePerKb).value);
  }

  public static Payer payer(SendRequest request) {
    if (request.emptyWallet) {
      return Payer.SWEEP;
    }
    return request.recipientsPayFees ? Payer.RECIPIENTS : Payer.SENDER;
  }

  /** Returns all of a request that its plan depends on, for comparing. */
  public static List<Object> state(SendRequest request) {
    return Arrays.asList(
        ByteBuffer.wrap(request.tx.serialize()),
        feeRate(request),
        payer(request),
        request.changeAddress);
  }
}
