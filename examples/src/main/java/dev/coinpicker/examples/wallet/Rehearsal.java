package dev.coinpicker.examples.wallet;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import dev.coinpicker.Plan;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.model.FeeRate;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.UnreadableWalletException;
import org.bitcoinj.wallet.Wallet;

/**
 * Pays a queue on a copy of the wallet that is connected to nothing. It signs, because the size of
 * each transaction bears on those after it. The real run then sends these very transactions, so it
 * cannot run into anything that the rehearsal did not.
 */
final class Rehearsal {
  /** More than fit into the 100,000 vB that nodes relay. */
  private static final int MAX_OUTPUTS = 3_300;

  /** One transaction, and the rows that it pays. */
  record Step(List<QueueFile.Entry> rows, Plan plan, Transaction signed) {
    /** Returns the transaction as bitcoinj's own send leaves it, without ties to the copy. */
    Transaction detached() {
      Transaction tx = Transaction.read(ByteBuffer.wrap(signed.serialize()));
      tx.getConfidence().setSource(TransactionConfidence.Source.SELF);
      tx.setPurpose(signed.getPurpose());
      tx.setMemo(signed.getMemo());
      return tx;
    }
  }

  private final Sender sender;
  private final FeeRate rate;
  private final Batch batch;
  private final List<QueueFile.Entry> open = new ArrayList<>();
  private final List<Step> steps = new ArrayList<>();

  private Rehearsal(Sender sender, FeeRate rate, Batch batch) {
    this.sender = sender;
    this.rate = rate;
    this.batch = batch;
  }

  /** Returns the transactions in order, or throws for the first row that cannot be paid. */
  static List<Step> of(
      Sender sender, FeeRate rate, Batch batch, Batch.Unpaid rows, boolean together)
      throws InsufficientMoneyException, IOException {
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    sender.wallet().saveToFileStream(saved);
    Context real = Context.get();
    // Within one context, the copy's transactions would share their confidence with the real ones.
    Context.propagate(
        new Context(
            real.getEventHorizon(), real.getFeePerKb(), real.isEnsureMinRequiredFee(), false));
    try {
      Wallet copy =
          Wallet.loadFromFileStream(
              new ByteArrayInputStream(saved.toByteArray()), new WalletSettings());
      return new Rehearsal(new Sender(sender.picker(), copy, tx -> {}), rate, batch)
          .payAll(rows, together);
    } catch (UnreadableWalletException e) {
      throw new IOException("cannot copy the wallet: " + e.getMessage(), e);
    } finally {
      Context.propagate(real);
    }
  }

  private List<Step> payAll(Batch.Unpaid rows, boolean together)
      throws InsufficientMoneyException, IOException {
    open.addAll(rows.again());
    open.addAll(rows.fresh());
    try {
      if (!rows.again().isEmpty()) {
        payFirst(rows.again().size(), together ? open.size() : rows.again().size(), rows.coins());
      }
      while (!open.isEmpty()) {
        if (together) {
          payFirst(1, open.size(), Set.of());
        } else {
          payNext();
        }
      }
      return steps;
    } catch (InsufficientMoneyException e) {
      throw new InsufficientMoneyException(e.missing, failure(e));
    } catch (Wallet.TransactionCompletionException e) {
      throw new IllegalStateException(failure(e), e);
    }
  }

  private String failure(Exception cause) {
    return "nothing was sent, because line %d cannot be paid after the %d row(s) before it: %s"
        .formatted(
            open.get(0).line(),
            steps.stream().mapToInt(step -> step.rows.size()).sum(),
            cause.getMessage());
  }

  /** Pays as many rows as fit into one transaction, which spends the given coins. */
  private void payFirst(int least, int most, Set<TransactionOutput> coins)
      throws InsufficientMoneyException, IOException {
    int fits = least;
    int tooMany = Math.min(most, Math.max(least, MAX_OUTPUTS)) + 1;
    for (int count = tooMany - 1; count > fits; count = (fits + tooMany) / 2) {
      try {
        prepare(count, coins).preview();
        fits = count;
      } catch (Wallet.ExceededMaxTransactionSize e) {
        tooMany = count;
      }
    }
    PreparedSend send = prepare(fits, coins);
    sender.send(send);
    List<QueueFile.Entry> paid = open.subList(0, fits);
    steps.add(new Step(List.copyOf(paid), send.plan(), send.request().tx));
    paid.clear();
  }

  private PreparedSend prepare(int rows, Set<TransactionOutput> coins) {
    SendRequest request = request(rows);
    for (TransactionOutput coin : coins) {
      Transaction parent = sender.wallet().getTransaction(coin.getParentTransactionHash());
      request.tx.addInput(requireNonNull(parent).getOutput(coin.getIndex()));
    }
    return sender.picker().prepare(sender.wallet(), request);
  }

  private SendRequest request(int rows) {
    SendRequest request =
        Sender.request(Lists.transform(open.subList(0, rows), QueueFile.Entry::payment), rate);
    request.memo = Ledger.memo(batch.name());
    return request;
  }

  /** Shows look-ahead algorithms the rows that follow. */
  private void payNext() throws InsufficientMoneyException, IOException {
    SendRequest request = request(1);
    PreparedSend first =
        sender.send(
            request, Lists.transform(open.subList(1, open.size()), QueueFile.Entry::payment));
    Optional<PreparedSend> second = first.followUp();
    steps.add(new Step(List.of(open.remove(0)), first.plan(), request.tx));

    if (second.isPresent()) {
      List<QueueFile.Entry> covered =
          first.plan().followUp().orElseThrow().payments().stream().map(open::get).toList();
      second.get().request().memo = request.memo;
      sender.send(second.get());
      steps.add(new Step(covered, second.get().plan(), second.get().request().tx));
      open.removeAll(covered);
    }
  }
}
