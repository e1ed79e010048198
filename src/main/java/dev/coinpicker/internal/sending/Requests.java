package dev.coinpicker.internal.sending;

import static dev.coinpicker.internal.planning.Refusal.refuseIf;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.bitcoinj.RequestTerms;
import dev.coinpicker.internal.bitcoinj.WalletLock;
import dev.coinpicker.internal.planning.Payer;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Target;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.internal.reading.WalletUtxo;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.crypto.KeyCrypterException;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/** Reads a {@link SendRequest}, and refuses the kinds that cannot be priced safely. */
final class Requests {
  private Requests() {}

  static List<TransactionOutPoint> preAdded(SendRequest request) {
    return ImmutableList.copyOf(
        Lists.transform(request.tx.getInputs(), TransactionInput::getOutpoint));
  }

  /** Returns a request at exactly this rate, which may be below bitcoinj's minimum. */
  static SendRequest at(FeeRate rate, long version) {
    SendRequest request = SendRequest.forTx(new Transaction());
    request.tx.setVersion((int) version);
    request.feePerKb = Coin.valueOf(rate.satPerKvB());
    request.ensureMinRequiredFee = false;
    return request;
  }

  /** Checks what bitcoinj would trip over before it asks a selector. */
  static void checkReachable(Wallet wallet, SendRequest request) {
    List<Payment> payments = payments(request);
    checkOutputs(request, payments);
    if (RequestTerms.payer(request) == Payer.RECIPIENTS) {
      payments.forEach(Requests::checkNotDust);
    }
    WalletLock.checkListable(wallet);
    if (request.tx.getInputs().isEmpty()) {
      return;
    }
    refuseIf(
        request.tx.getPurpose() == Transaction.Purpose.RAISE_FEE,
        "A childPaysForParent request is complete as it comes, with no coins left to select: sign and commit it, or name the parent's output as must-spend in an ordinary request");
    checkNotCompleted(wallet, request);
    refuseIf(
        wallet.getUTXOProvider() != null,
        "bitcoinj cannot combine pre-added inputs with a UTXOProvider; name the coins as must-spend instead");
  }

  /** bitcoinj would rebuild the inputs of a transaction that it has filed. */
  @SuppressWarnings("ReferenceEquality") // A bump can start out with the id of its original.
  private static void checkNotCompleted(Wallet wallet, SendRequest request) {
    refuseIf(
        !request.tx.getInputs().isEmpty()
            && (request.tx.getPurpose() == Transaction.Purpose.USER_PAYMENT
                || wallet.getTransaction(request.tx.getTxId()) == request.tx),
        "The request has already been completed");
  }

  /** Refuses what bitcoinj would, but names the limit. */
  static void checkNoDust(SendRequest request) {
    if (request.ensureMinRequiredFee && !request.emptyWallet) {
      payments(request).forEach(Requests::checkNotDust);
    }
  }

  private static void checkOutputs(SendRequest request, List<Payment> payments) {
    refuseIf(
        request.emptyWallet && payments.size() > 1,
        "An emptyWallet request takes exactly one output");
    if (dataOutputs(payments) > 1) {
      throw new Wallet.MultipleOpReturnRequested() {
        private static final long serialVersionUID = 1;

        @Override
        public String getMessage() {
          return "bitcoinj allows one OP_RETURN output in a transaction";
        }
      };
    }
  }

  private static long dataOutputs(List<Payment> payments) {
    return payments.stream().filter(payment -> payment.dustLimit().isZero()).count();
  }

  /** Returns the positions of the outputs other than OP_RETURN. */
  static Set<Integer> spendableOutputs(SendRequest request) {
    List<Payment> payments = payments(request);
    return IntStream.range(0, payments.size())
        .filter(position -> payments.get(position).dustLimit().isPositive())
        .boxed()
        .collect(Collectors.toSet());
  }

  private static List<Payment> payments(SendRequest request) {
    return ImmutableList.copyOf(
        Lists.transform(
            request.tx.getOutputs(),
            output -> Payment.of(output.getScriptBytes(), output.getValue())));
  }

  static Target target(Order order, WalletKeys keys, List<Payment> upcoming) {
    SendRequest request = order.request;
    List<Payment> payments = payments(request);
    List<TransactionOutPoint> preAdded = preAdded(request);
    Payer payer = RequestTerms.payer(request);
    refuseIf(payments.isEmpty(), "The request has no outputs");
    refuseIf(new HashSet<>(preAdded).size() < preAdded.size(), "An input is pre-added twice");
    checkOutputs(request, payments);
    refuseIf(
        payer != Payer.SENDER && dataOutputs(payments) == payments.size(),
        "The fee is to come out of the outputs, but OP_RETURN is the only one");
    checkNoDust(request);
    Spend spend =
        Spend.of(payments, RequestTerms.feeRate(request))
            .withUpcoming(
                payer == Payer.SENDER && order.bearers.isEmpty() ? upcoming : ImmutableList.of());
    return order.apply(
        new Target(
                payer == Payer.SWEEP ? spend : ChangeOutput.describe(spend, request, keys),
                payer,
                request.tx.getVersion())
            .withPreAdded(preAdded.size()));
  }

  /** Returns the target of a request that has no outputs, and so makes only change. */
  static Target toSelf(Order order, WalletKeys keys) {
    SendRequest request = order.request;
    refuseIf(
        !request.tx.getOutputs().isEmpty() || request.emptyWallet,
        "This request pays only the wallet itself, and takes no outputs");
    Spend change =
        ChangeOutput.describe(
            Spend.of(
                ImmutableList.of(Payment.of(new byte[0], Coin.ZERO)),
                RequestTerms.feeRate(request)),
            request,
            keys);
    refuseIf(
        !change.changeType().isPresent(),
        "This request pays only the wallet itself, but its changeAddress is not the wallet's");
    return order.apply(
        new Target(
                change.followedBy(ImmutableList.of(change.leastChange())),
                Payer.SELF,
                request.tx.getVersion())
            .withPreAdded(request.tx.getInputs().size()));
  }

  /**
   * Returns the coins to choose from. bitcoinj's list lacks the pre-added ones, and those that it
   * has no private key for even when nothing is to be signed.
   *
   * @param offered that list, if bitcoinj has made it already
   */
  static List<TransactionOutput> candidates(
      SendRequest request, WalletKeys keys, @Nullable List<TransactionOutput> offered) {
    Wallet wallet = keys.wallet;
    boolean mustSign = request.missingSigsMode == Wallet.MissingSigsMode.THROW;
    if (!request.signInputs && mustSign && keys.mayLackPrivateKeys()) {
      return wallet.calculateAllSpendCandidates(true, false);
    }
    return offered != null && request.tx.getInputs().isEmpty()
        ? offered
        : wallet.calculateAllSpendCandidates(true, mustSign);
  }

  static void checkNotDust(Payment payment) {
    if (payment.amount().isLessThan(payment.dustLimit())) {
      throw new Refusal.Dust(payment.amount(), payment.dustLimit());
    }
  }

  /** Fails as signing would, but before bitcoinj has added inputs and change to the request. */
  static void checkCanSign(SendRequest request, WalletKeys keys, List<Utxo> coins) {
    if (!request.signInputs) {
      return;
    }
    List<Utxo> inputs = Utxos.filter(coins, coin -> coin instanceof WalletUtxo);
    Wallet wallet = keys.wallet;
    refuseIf(
        request.missingSigsMode == Wallet.MissingSigsMode.THROW
            && wallet.getTransactionSigners().size() == 1
            && inputs.stream()
                .anyMatch(
                    coin ->
                        keys.redeemScript(WalletUtxo.output(coin))
                            .filter(script -> script.getNumberOfSignaturesRequiredToSpend() > 1)
                            .isPresent()),
        "A coin needs more signatures than the wallet makes; add a signer, or set missingSigsMode");
    refuseIf(
        request.missingSigsMode == Wallet.MissingSigsMode.THROW
            && !inputs.stream()
                .allMatch(coin -> wallet.canSignFor(WalletUtxo.output(coin).getScriptPubKey()))
            && wallet.getTransactionSigners().size() == 1,
        "The wallet has no private key for a coin that has to be spent; set signInputs to false");
    if (wallet.isEncrypted()) {
      if (request.aesKey == null) {
        throw new ECKey.KeyIsEncryptedException() {
          private static final long serialVersionUID = 1;

          @Override
          public String getMessage() {
            return "The wallet is encrypted, and the request has no aesKey";
          }
        };
      }
      if (!wallet.checkAESKey(request.aesKey)) {
        throw new Wallet.BadWalletEncryptionKeyException(
            new KeyCrypterException("The key does not decrypt this wallet"));
      }
    }
  }
}
