package dev.coinpicker.internal.sending;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.internal.bitcoinj.RequestTerms;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.planning.Target;
import dev.coinpicker.internal.reading.TxSizes;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.model.FeeRate;
import java.util.Optional;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;

/**
 * Replaces a payment by the same one at a higher rate. It keeps every input, so all versions
 * conflict.
 */
final class Bump extends ReplacingIntent {
  Bump(Original original) {
    super(original);
  }

  /**
   * The inputs are there from the start: even with its selector swapped, it could not pay twice.
   */
  static SendRequest request(Original original, FeeRate rate) {
    checkRaises(original, rate);
    SendRequest request = original.request(rate);
    Transaction old = original.tx;
    for (int i = 0; i < old.getInputs().size(); i++) {
      TransactionOutput coin = original.inputs.get(i).output;
      request.tx.addInput(
          new TransactionInput(
              request.tx,
              new byte[0],
              coin.getOutPointFor(),
              old.getInput(i).getSequenceNumber(),
              coin.getValue(),
              null));
    }
    Optional<TransactionOutput> change = original.change();
    for (TransactionOutput output : old.getOutputs()) {
      if (!change.filter(output::equals).isPresent()) {
        request.tx.addOutput(output.duplicateDetached());
      }
    }
    if (old.isTimeLocked()) {
      request.tx.setLockTime(old.lockTime().rawValue());
    }
    request.memo = old.getMemo();
    request.exchangeRate = old.getExchangeRate();
    return request;
  }

  private static void checkRaises(Original original, FeeRate rate) {
    int vsize = new TxSizes(original.before.keys).vsize(original.tx);
    long owed =
        original.before.settings.get(Setting.PAY_FOR_PARENTS)
            ? original.before.feeOwed(original.inputs, rate)
            : 0;
    Refusal.refuseIf(
        original.fee.value >= rate.fee(vsize).value + owed,
        original.tx.getTxId()
            + " pays "
            + FeeRate.of(original.fee, vsize)
            + " already, so "
            + rate
            + " is no bump");
  }

  @Override
  Target target(Original original, SendRequest request) {
    checkRaises(original, RequestTerms.feeRate(request));
    Refusal.refuseIf(
        request.emptyWallet,
        "A bump cannot be a sweep; set recipientsPayFees to take the increase from the recipient");
    WalletKeys keys = original.before.keys;
    return request.tx.getOutputs().isEmpty()
        ? Requests.toSelf(request, keys)
        : Requests.target(request, keys, ImmutableList.of());
  }

  @Override
  Pool pool(Original original, SendRequest request, Scope scope, Target target) {
    Refusal.refuseIf(
        !Requests.preAdded(request).containsAll(original.outPoints()),
        "A bump must keep all the inputs of the original");
    return original.before.pool(scope);
  }
}
