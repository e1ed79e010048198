package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static dev.coinpicker.examples.common.BadInputException.quote;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.coinpicker.examples.wallet.Fates.Fate;
import dev.coinpicker.model.Payment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/**
 * The name under which a queue's rows are paid once.
 *
 * @param chosen whether the user gave it, and so has said whether this is a rerun
 */
record Batch(String name, boolean chosen) {
  /** Less than a week, after which the same file may be the next pay day's. */
  private static final Duration RERUN_WITHIN = Duration.ofDays(6);

  /**
   * The rows still to pay.
   *
   * @param again those whose transaction the wallet has forgotten, though it may still confirm
   * @param coins what their new transaction must spend, so that only one of the two can
   */
  record Unpaid(
      List<QueueFile.Entry> fresh, List<QueueFile.Entry> again, Set<TransactionOutput> coins) {}

  static Batch named(String name) {
    checkArgument(!name.isBlank(), "--batch needs a name");
    return new Batch(name, true);
  }

  static Batch namedAfter(Path file) {
    return new Batch(String.valueOf(file.getFileName()), false);
  }

  static boolean paidBy(Transaction tx) {
    return Ledger.batchOf(tx).isPresent();
  }

  /** Throws if it is in doubt whether a row has been paid. */
  Unpaid unpaid(List<QueueFile.Entry> entries, Wallet wallet, Ledger ledger) {
    Fates fates = new Fates(wallet, ledger);
    ListMultimap<ByteBuffer, Coin> paid = ArrayListMultimap.create();
    ListMultimap<Payment, Ledger.Sent> forgotten = ArrayListMultimap.create();
    ListMultimap<ByteBuffer, Coin> unmatched = ArrayListMultimap.create();
    Set<Payment> contested = new HashSet<>();
    Map<Payment, String> paidElsewhere = new HashMap<>();
    Instant last = Instant.MIN;
    for (Ledger.Sent sent : ledger.transactions()) {
      Fate fate = fates.of(sent);
      boolean ours = sent.batch().equals(name);
      last = ours && sent.time().isAfter(last) ? sent.time() : last;
      for (Payment payment : fate == Fate.VOID ? List.<Payment>of() : sent.payments()) {
        if (!ours) {
          paidElsewhere.put(payment, sent.batch());
        } else if (fate == Fate.CONTESTED) {
          contested.add(payment);
        } else if (fate == Fate.FORGOTTEN) {
          forgotten.put(payment, sent);
          unmatched.put(script(payment), payment.amount());
        } else {
          paid.put(script(payment), payment.amount());
        }
      }
    }
    List<QueueFile.Entry> open = new ArrayList<>();
    for (QueueFile.Entry entry : entries) {
      if (paid.remove(script(entry.payment()), entry.amount())) {
        checkIsRerun(entry, ledger.rows(name), last);
      } else {
        open.add(entry);
      }
    }
    // What a forgotten transaction pays must be in a row too.
    open.forEach(entry -> unmatched.get(script(entry.payment())).removeIf(entry.amount()::equals));
    unmatched.putAll(paid);
    Unpaid unpaid = new Unpaid(new ArrayList<>(), new ArrayList<>(), new LinkedHashSet<>());
    for (QueueFile.Entry entry : open) {
      checkState(
          !contested.contains(entry.payment()),
          "the payment of line %s is being cancelled or replaced, and may still confirm; wait for a block",
          entry.line());
      checkIsNoEdit(
          entry, unmatched.get(script(entry.payment())), paidElsewhere.get(entry.payment()));
      List<Ledger.Sent> earlier = forgotten.get(entry.payment());
      for (Ledger.Sent sent : earlier) {
        checkIsRerun(entry, ledger.rows(name), last);
        unpaid.coins.add(
            fates
                .coinOf(sent)
                .orElseThrow(
                    () ->
                        entry.error(
                            "batch %s paid this in %s, whose coins the wallet does not know, as after a reset to another chain; give --batch a new name to pay again"
                                .formatted(quote(name), sent.id()))));
      }
      (earlier.isEmpty() ? unpaid.fresh : unpaid.again).add(entry);
    }
    return unpaid;
  }

  /** A changed note may be next month's or a correction, so only the user can tell. */
  private void checkIsRerun(QueueFile.Entry entry, Set<String> rows, Instant last) {
    boolean differs = !rows.isEmpty() && !rows.contains(entry.digest());
    if (!chosen && (differs || last.plus(RERUN_WITHIN).isBefore(Instant.now()))) {
      throw entry.error(
          "batch %s has made this payment, but %s; give --batch that name to resume it, or a new name to pay again"
              .formatted(
                  quote(name),
                  differs ? "with other notes or titles" : "was last paid at " + last));
    }
  }

  private void checkIsNoEdit(
      QueueFile.Entry entry, List<Coin> inNoRow, @Nullable String otherBatch) {
    if (!inNoRow.isEmpty()) {
      throw entry.error(
          "batch %s has paid this address %s sat, which is in no row; restore that row, or start a new --batch"
              .formatted(quote(name), inNoRow.get(0)));
    }
    if (otherBatch != null && !chosen) {
      throw entry.error(
          "batch %s has made this same payment; give --batch that name to resume it, or a new name to pay again"
              .formatted(quote(otherBatch)));
    }
  }

  private static ByteBuffer script(Payment payment) {
    return ByteBuffer.wrap(payment.script());
  }
}
