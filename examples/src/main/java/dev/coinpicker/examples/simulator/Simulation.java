package dev.coinpicker.examples.simulator;

import com.google.common.collect.Lists;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.bitcoinj.base.BitcoinNetwork;

/** Plays one workload against one account. */
final class Simulation {
  /** How many times the pool is measured. */
  private static final int SAMPLES = 200;

  private final Workload workload;
  private final Account account;
  private final Result result;
  private final int lookAhead;
  private final int batch;

  /** The rows read but not yet played, and the payments among them that are still open. */
  private final Deque<Event> buffer = new ArrayDeque<>();

  private final List<Event> open = new ArrayList<>();

  /** The payments that are due and wait for their batch to fill. */
  private final List<Event> waiting = new ArrayList<>();

  /** Each row is a block, and so is each further part of a batch that had to be split. */
  private int height;

  Simulation(Workload workload, Account account, int lookAhead, int batch) {
    this.workload = workload;
    this.account = account;
    this.lookAhead = lookAhead;
    this.batch = batch;
    result = new Result(workload);
  }

  Result run(long rows, Runnable onRow) {
    long interval = Math.max(1, rows / SAMPLES);
    try (Stream<Event> stream = workload.events().get()) {
      Iterator<Event> events = stream.iterator();
      for (int row = 1; readAhead(events); row++) {
        height++;
        play(buffer.remove());
        if (row == rows && !waiting.isEmpty()) {
          height++;
          payWaiting();
        }
        if (row % interval == 0 || row == rows) {
          result.sample(row, account);
        }
        onRow.run();
      }
    }
    return result;
  }

  private boolean readAhead(Iterator<Event> events) {
    while ((buffer.isEmpty() || (lookAhead > 0 && open.size() <= lookAhead)) && events.hasNext()) {
      buffer.add(events.next());
      if (buffer.getLast().isPayment()) {
        open.add(buffer.getLast());
      }
    }
    return !buffer.isEmpty();
  }

  @SuppressWarnings("ReferenceEquality") // Two rows may be equal and still be two payments.
  private void play(Event event) {
    if (event.satoshis() > 0) {
      account.deposit(event.satoshis(), height);
    } else if (!open.isEmpty() && open.get(0) == event) {
      waiting.add(open.remove(0));
      if (waiting.size() == batch) {
        payWaiting();
      }
    }
  }

  /** The latest payment knows the going rate. */
  private void payWaiting() {
    pay(Lists.transform(waiting, Event::payment), waiting.get(waiting.size() - 1).feeRate());
    waiting.clear();
  }

  /** A batch that is refused is halved, so that one payment cannot sink the others. */
  private void pay(List<Payment> payments, FeeRate rate) {
    if (send(payments, rate)) {
      return;
    }
    if (payments.size() == 1) {
      result.refused++;
      return;
    }
    int half = payments.size() / 2;
    pay(payments.subList(0, half), rate);
    height++;
    pay(payments.subList(half, payments.size()), rate);
  }

  @SuppressWarnings("ReferenceEquality") // As above.
  private boolean send(List<Payment> payments, FeeRate rate) {
    if (payments.stream().mapToDouble(payment -> payment.amount().value).sum()
        > BitcoinNetwork.MAX_MONEY.value) {
      return false;
    }
    // The library takes no dust as an upcoming payment; such a row is paid in its own turn.
    List<Event> shown =
        open.stream()
            .limit(lookAhead)
            .filter(next -> !next.payment().amount().isLessThan(next.payment().dustLimit()))
            .toList();
    Spend spend = Spend.of(payments, rate);
    Surcharge surcharge = Surcharge.of(spend, account.coinValues());
    List<Sent> transactions =
        account.pay(spend.withUpcoming(Lists.transform(shown, Event::payment)), height);
    if (transactions.isEmpty()) {
      return false;
    }
    result.surcharge = Math.max(result.surcharge, surcharge.ratio(transactions.get(0).fee()));
    for (Sent sent : transactions) {
      result.count(sent, rate);
      sent.upcoming().forEach(position -> open.removeIf(next -> next == shown.get(position)));
    }
    return true;
  }
}
