package dev.coinpicker.examples.wallet;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Comparators;
import com.google.common.collect.Lists;
import dev.coinpicker.Plan;
import dev.coinpicker.Warning;
import dev.coinpicker.examples.common.Table;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Utxo;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;

/** Pays a queue, once a rehearsal has shown that all of it can be paid. */
record QueueRun(Sender sender, Ledger ledger, FeeRate rate, boolean together, PrintWriter out) {
  void pay(List<QueueFile.Entry> entries, Batch batch, boolean dryRun)
      throws InsufficientMoneyException, IOException {
    ledger.update(sender.wallet());
    Batch.Unpaid unpaid = batch.unpaid(entries, sender.wallet(), ledger);
    List<QueueFile.Entry> open =
        Stream.concat(unpaid.again().stream(), unpaid.fresh().stream()).toList();
    Coin total = open.stream().map(QueueFile.Entry::amount).reduce(Coin.ZERO, Coin::add);
    out.printf(
        "Batch '%s': %d rows paid before, %d to pay, %d sat.%n",
        batch.name(), entries.size() - open.size(), open.size(), total.value);
    if (open.isEmpty()) {
      out.println("If this is a new batch, give --batch a new name.");
    } else if (!unpaid.again().isEmpty()) {
      out.printf(
          "%d row(s) are in a transaction that the wallet has forgotten. Their new one spends a coin of it, so only one can confirm.%n",
          unpaid.again().size());
    }
    Coin spendable = sender.wallet().getBalance(sender.picker().selector(sender.wallet(), rate));
    if (total.isGreaterThan(spendable)) {
      throw new InsufficientMoneyException(
          total.subtract(spendable),
          "the queue needs %s sat and fees, but only %s sat may be spent now"
              .formatted(total, spendable));
    }
    List<Rehearsal.Step> steps = Rehearsal.of(sender, rate, batch, unpaid, together);
    for (Rehearsal.Step step : steps) {
      for (Warning warning : step.plan().warnings()) {
        out.println("Warning for line " + lines(step.rows()) + ": " + warning.message());
      }
    }
    if (dryRun) {
      list(steps);
      return;
    }
    ledger.addRows(batch.name(), Lists.transform(entries, QueueFile.Entry::digest));
    for (Rehearsal.Step step : steps) {
      Transaction tx = step.detached();
      sender.wallet().commitTx(tx);
      sender.publisher().saveThenBroadcast(tx);
      report(step);
    }
  }

  private void list(List<Rehearsal.Step> steps) {
    Table table = new Table("line", "address", "sat", "fee", "inputs", "their values");
    for (Rehearsal.Step step : steps) {
      Plan plan = step.plan();
      QueueFile.Entry first = step.rows().get(0);
      table.add(
          first.line(),
          first.address(),
          first.amount(),
          plan.fee(),
          plan.inputs().size(),
          plan.inputs().stream()
              .map(Utxo::value)
              .sorted(Comparator.reverseOrder())
              .map(Coin::toString)
              .collect(joining(" + ")));
      for (QueueFile.Entry row : step.rows().subList(1, step.rows().size())) {
        table.add(row.line(), row.address(), row.amount(), "", "", "with line " + first.line());
      }
    }
    table.print(out);
    out.printf(
        "Dry run: nothing was sent. The fees would be %d sat.%n",
        steps.stream().mapToLong(step -> step.plan().fee().value).sum());
  }

  private void report(Rehearsal.Step step) {
    Plan plan = step.plan();
    out.printf(
        "Paid line %s in %s: %s, inputs %d, change %d sat, fee %d sat%n",
        lines(step.rows()),
        step.signed().getTxId(),
        plan.algorithm(),
        plan.inputs().size(),
        plan.change().value,
        plan.fee().value);
    out.flush();
  }

  private static String lines(List<QueueFile.Entry> rows) {
    long first = rows.get(0).line();
    return rows.size() > 2
            && rows.get(rows.size() - 1).line() - first == rows.size() - 1
            && Comparators.isInOrder(rows, Comparator.comparingLong(QueueFile.Entry::line))
        ? first + " to " + rows.get(rows.size() - 1).line()
        : rows.stream().map(entry -> Long.toString(entry.line())).collect(joining(" and "));
  }
}
