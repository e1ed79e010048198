package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Strings;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.coinpicker.model.Payment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletTransaction;

/**
 * The record of which queue rows are paid. It is the memo of the paying transactions, so it reaches
 * the wallet file in the same write as they do, and cannot disagree with them. A bump keeps the
 * memo, and a cancellation does not.
 */
record Batch(String name, boolean chosen) {
  private static final String PREFIX = "queue:";

  static Batch named(String name) {
    checkArgument(!name.isBlank(), "--batch needs a name");
    return new Batch(name, true);
  }

  static Batch namedAfter(Path file) {
    return new Batch(String.valueOf(file.getFileName()), false);
  }

  static boolean paidBy(Transaction tx) {
    return Strings.nullToEmpty(tx.getMemo()).startsWith(PREFIX);
  }

  String memo() {
    return PREFIX + name;
  }

  /** Returns the rows still to pay, or throws if it is in doubt whether one has been paid. */
  List<QueueFile.Entry> unpaid(List<QueueFile.Entry> entries, Wallet wallet) {
    ListMultimap<ByteBuffer, Coin> paid = ArrayListMultimap.create();
    Map<Payment, String> paidElsewhere = new HashMap<>();
    for (Transaction tx : wallet.getTransactions(false)) {
      String memo = Strings.nullToEmpty(tx.getMemo());
      for (TransactionOutput output : tx.getOutputs()) {
        if (memo.equals(memo())) {
          paid.put(ByteBuffer.wrap(output.getScriptBytes()), output.getValue());
        } else if (memo.startsWith(PREFIX)) {
          paidElsewhere.put(
              Payment.of(output.getScriptBytes(), output.getValue()),
              memo.substring(PREFIX.length()));
        }
      }
    }
    List<QueueFile.Entry> unpaid = new ArrayList<>(entries);
    unpaid.removeIf(entry -> paid.remove(script(entry), entry.amount()));
    Set<Payment> inDoubt = beingCancelled(wallet);
    for (QueueFile.Entry entry : unpaid) {
      if (inDoubt.contains(entry.payment())) {
        throw new IllegalStateException(
            "the payment of line "
                + entry.line()
                + " is being cancelled, and may still confirm; wait for a block");
      }
      List<Coin> unmatched = paid.get(script(entry));
      if (!unmatched.isEmpty()) {
        throw entry.error(
            "batch '"
                + name
                + "' has paid this address "
                + unmatched.get(0)
                + " sat, which is in no row; restore that row, or start a new --batch");
      }
      String other = paidElsewhere.get(entry.payment());
      if (other != null && !chosen) {
        throw entry.error(
            "batch '"
                + other
                + "' has made this same payment; give --batch that name to resume it, or a new name to pay again");
      }
    }
    return unpaid;
  }

  private Set<Payment> beingCancelled(Wallet wallet) {
    Set<Payment> payments = new HashSet<>();
    for (Transaction tx : wallet.getTransactionPool(WalletTransaction.Pool.DEAD).values()) {
      Transaction newest = tx;
      while (newest != null
          && newest.getConfidence().getConfidenceType()
              == TransactionConfidence.ConfidenceType.DEAD) {
        newest = wallet.getTransaction(newest.getConfidence().getOverridingTxId());
      }
      if (memo().equals(tx.getMemo())
          && newest != null
          && newest.getConfidence().getDepthInBlocks() == 0
          && !paidBy(newest)) {
        tx.getOutputs()
            .forEach(
                output -> payments.add(Payment.of(output.getScriptBytes(), output.getValue())));
      }
    }
    return payments;
  }

  private static ByteBuffer script(QueueFile.Entry entry) {
    return ByteBuffer.wrap(entry.payment().script());
  }
}
