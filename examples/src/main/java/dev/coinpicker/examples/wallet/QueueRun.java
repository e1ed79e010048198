package dev.coinpicker.examples.wallet;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Lists;
import dev.coinpicker.Plan;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.model.FeeRate;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.wallet.SendRequest;

/** Pays a queue row by row, showing look-ahead algorithms the rows that follow. */
record QueueRun(Sender sender, FeeRate rate, PrintWriter out) {
  void pay(List<QueueFile.Entry> entries, Batch batch, boolean dryRun)
      throws InsufficientMoneyException, IOException {
    List<QueueFile.Entry> open = new ArrayList<>(batch.unpaid(entries, sender.wallet()));
    Coin total = open.stream().map(QueueFile.Entry::amount).reduce(Coin.ZERO, Coin::add);
    out.printf(
        "Batch '%s': %d rows paid before, %d to pay, %d sat.%n",
        batch.name(), entries.size() - open.size(), open.size(), total.value);
    Coin spendable = sender.wallet().getBalance(sender.picker().selector(sender.wallet(), rate));
    if (total.isGreaterThan(spendable)) {
      throw new InsufficientMoneyException(
          total.subtract(spendable),
          "the queue needs "
              + total
              + " sat and fees, but only "
              + spendable
              + " sat may be spent now");
    }
    if (dryRun) {
      out.println("Dry run: nothing was sent.");
      return;
    }
    while (!open.isEmpty()) {
      payNext(open, batch);
    }
  }

  private void payNext(List<QueueFile.Entry> open, Batch batch)
      throws InsufficientMoneyException, IOException {
    QueueFile.Entry entry = open.remove(0);
    SendRequest request = Sender.request(List.of(entry.payment()), rate);
    request.memo = batch.memo();
    PreparedSend first = sender.send(request, Lists.transform(open, QueueFile.Entry::payment));
    report(List.of(entry), first);

    Optional<PreparedSend> second = first.followUp();
    if (second.isPresent()) {
      List<QueueFile.Entry> covered =
          first.plan().followUp().orElseThrow().payments().stream().map(open::get).toList();
      second.get().request().memo = batch.memo();
      sender.send(second.get());
      report(covered, second.get());
      open.removeAll(covered);
    }
  }

  private void report(List<QueueFile.Entry> rows, PreparedSend sent) {
    Plan plan = sent.plan();
    out.printf(
        "Paid line %s in %s: %s, inputs %d, change %d sat, fee %d sat%n",
        rows.stream().map(entry -> Long.toString(entry.row().line())).collect(joining(" and ")),
        sent.request().tx.getTxId(),
        plan.algorithm(),
        plan.inputs().size(),
        plan.change().value,
        plan.fee().value);
    out.flush();
  }
}
