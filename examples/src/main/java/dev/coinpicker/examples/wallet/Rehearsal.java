package dev.coinpicker.examples.wallet;

import com.google.common.collect.Lists;
import dev.coinpicker.CoinPicker;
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
import org.bitcoinj.core.Context;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.UnreadableWalletException;
import org.bitcoinj.wallet.Wallet;

/**
 * Pays a queue on a copy of the wallet that is connected to nothing. It signs, because the size of
 * each transaction bears on those after it. The real run then sends these very transactions, so it
 * cannot run into anything that the rehearsal did not.
 */
final class Rehearsal {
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
  private final List<QueueFile.Entry> open;
  private final List<Step> steps = new ArrayList<>();

  private Rehearsal(Sender sender, FeeRate rate, Batch batch, List<QueueFile.Entry> rows) {
    this.sender = sender;
    this.rate = rate;
    this.batch = batch;
    open = new ArrayList<>(rows);
  }

  /** Returns the transactions in order, or throws for the first row that cannot be paid. */
  static List<Step> of(
      CoinPicker picker, Wallet wallet, FeeRate rate, Batch batch, List<QueueFile.Entry> rows)
      throws InsufficientMoneyException, IOException {
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    wallet.saveToFileStream(saved);
    Context real = Context.get();
    // Within one context, the copy's transactions would share their confidence with the real ones.
    Context.propagate(
        new Context(
            real.getEventHorizon(), real.getFeePerKb(), real.isEnsureMinRequiredFee(), false));
    try {
      Wallet copy =
          Wallet.loadFromFileStream(
              new ByteArrayInputStream(saved.toByteArray()), new WalletSettings());
      return new Rehearsal(new Sender(picker, copy, tx -> {}), rate, batch, rows).payAll();
    } catch (UnreadableWalletException e) {
      throw new IOException("cannot copy the wallet: " + e.getMessage(), e);
    } finally {
      Context.propagate(real);
    }
  }

  private List<Step> payAll() throws InsufficientMoneyException, IOException {
    try {
      while (!open.isEmpty()) {
        payNext();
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

  /** Shows look-ahead algorithms the rows that follow. */
  private void payNext() throws InsufficientMoneyException, IOException {
    SendRequest request = Sender.request(List.of(open.get(0).payment()), rate);
    request.memo = batch.memo();
    PreparedSend first =
        sender.send(
            request, Lists.transform(open.subList(1, open.size()), QueueFile.Entry::payment));
    Optional<PreparedSend> second = first.followUp();
    steps.add(new Step(List.of(open.remove(0)), first.plan(), request.tx));

    if (second.isPresent()) {
      List<QueueFile.Entry> covered =
          first.plan().followUp().orElseThrow().payments().stream().map(open::get).toList();
      second.get().request().memo = batch.memo();
      sender.send(second.get());
      steps.add(new Step(covered, second.get().plan(), second.get().request().tx));
      open.removeAll(covered);
    }
  }
}
