package dev.coinpicker.internal.wallet;

import static dev.coinpicker.internal.planning.Refusal.refuseIf;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.planning.Payer;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import java.util.HashSet;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.crypto.KeyCrypterException;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;

/** Reads a {@link SendRequest}, and refuses the kinds that cannot be priced safely. */
final class Requests {
  private Requests() {}

  /** Returns the rate that bitcoinj will apply. */
  static FeeRate feeRate(SendRequest request) {
    Coin minimum = Transaction.REFERENCE_DEFAULT_MIN_TX_FEE;
    boolean raise = request.ensureMinRequiredFee && request.feePerKb.isLessThan(minimum);
    return FeeRate.ofSatPerKvB((raise ? minimum : request.feePerKb).value);
  }

  static Payer payer(SendRequest request) {
    if (request.emptyWallet) {
      return Payer.SWEEP;
    }
    return request.recipientsPayFees ? Payer.RECIPIENTS : Payer.SENDER;
  }

  static List<TransactionOutPoint> preAdded(SendRequest request) {
    return ImmutableList.copyOf(
        Lists.transform(request.tx.getInputs(), TransactionInput::getOutpoint));
  }

  /** Checks what bitcoinj would trip over before it asks a selector. */
  static void checkReachable(Wallet wallet, SendRequest request) {
    if (request.tx.getInputs().isEmpty()) {
      return;
    }
    refuseIf(
        request.tx.getPurpose() == Transaction.Purpose.RAISE_FEE,
        "A childPaysForParent request is complete as it comes, with no coins left to select: sign and commit it, or name the parent's output as must-spend in an ordinary request");
    refuseIf(
        request.tx.getPurpose() == Transaction.Purpose.USER_PAYMENT,
        "The request has already been completed");
    refuseIf(
        wallet.getUTXOProvider() != null,
        "bitcoinj cannot combine pre-added inputs with a UTXOProvider; name the coins as must-spend instead");
  }

  static Spend spend(SendRequest request, WalletKeys keys) {
    List<Payment> payments =
        ImmutableList.copyOf(
            Lists.transform(
                request.tx.getOutputs(),
                output -> Payment.of(output.getScriptBytes(), output.getValue())));
    long dataOutputs = payments.stream().filter(payment -> payment.dustLimit().isZero()).count();
    List<TransactionOutPoint> preAdded = preAdded(request);
    refuseIf(payments.isEmpty(), "The request has no outputs");
    refuseIf(new HashSet<>(preAdded).size() < preAdded.size(), "An input is pre-added twice");
    refuseIf(
        request.emptyWallet && payments.size() > 1,
        "An emptyWallet request takes exactly one output");
    refuseIf(
        payer(request) != Payer.SENDER && dataOutputs == payments.size(),
        "The fee is to come out of the outputs, but OP_RETURN is the only one");
    if (dataOutputs > 1) {
      throw new Wallet.MultipleOpReturnRequested();
    }
    Spend spend = Spend.of(payments, feeRate(request));
    if (request.emptyWallet) {
      return spend;
    }
    if (request.ensureMinRequiredFee) {
      payments.forEach(Requests::checkNotDust);
    }
    return keys.withChange(spend, request.changeAddress);
  }

  static void checkNotDust(Payment payment) {
    if (payment.amount().isLessThan(payment.dustLimit())) {
      throw new Refusal.Dust(payment.amount(), payment.dustLimit());
    }
  }

  /** Fails as signing would, but before bitcoinj has added inputs and change to the request. */
  static void checkCanSign(Wallet wallet, SendRequest request) {
    if (request.signInputs && wallet.isEncrypted()) {
      if (request.aesKey == null) {
        throw new ECKey.KeyIsEncryptedException();
      }
      if (!wallet.checkAESKey(request.aesKey)) {
        throw new Wallet.BadWalletEncryptionKeyException(
            new KeyCrypterException("The key does not decrypt this wallet"));
      }
    }
  }
}
