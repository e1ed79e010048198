package dev.coinpicker.examples.simulator;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** Plays one workload against one account. */
final class Simulation {
  /** How many times the pool is measured. */
  private static final int SAMPLES = 200;

  private final Account account;
  private final Result result;
  private final int lookAhead;

  /** The rows read but not yet played, and the payments among them that are still open. */
  private final Deque<Event> buffer = new ArrayDeque<>();

  private final List<Event> open = new ArrayList<>();

  private Simulation(Account account, Result result, int lookAhead) {
    this.account = account;
    this.result = result;
    this.lookAhead = lookAhead;
  }

  static Result run(
      Workload workload,
      long rows,
      Entrant entrant,
      Account account,
      int lookAhead,
      Runnable onRow) {
    Simulation simulation = new Simulation(account, new Result(workload, entrant), lookAhead);
    long interval = Math.max(1, rows / SAMPLES);
    try (Stream<Event> stream = workload.events().get()) {
      Iterator<Event> events = stream.iterator();
      for (int height = 1; simulation.readAhead(events); height++) {
        simulation.play(simulation.buffer.remove(), height);
        if (height % interval == 0 || height == rows) {
          simulation.result.sample(height, account);
        }
        onRow.run();
      }
    }
    return simulation.result;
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
  private void play(Event event, int height) {
    if (event.satoshis() > 0) {
      account.deposit(event.satoshis(), height);
    } else if (!open.isEmpty() && open.get(0) == event) {
      open.remove(0);
      // The library takes no dust as an upcoming payment; such a row is paid in its own turn.
      List<Event> shown =
          open.stream()
              .limit(lookAhead)
              .filter(next -> !next.payment().amount().isLessThan(next.payment().dustLimit()))
              .toList();
      Surcharge surcharge = Surcharge.of(event, account.coinValues());
      List<Sent> transactions =
          account.pay(event, shown.stream().map(Event::payment).toList(), height);
      if (transactions.isEmpty()) {
        result.refused++;
      } else {
        result.surcharge = Math.max(result.surcharge, surcharge.ratio(transactions.get(0).fee()));
      }
      for (Sent sent : transactions) {
        result.count(sent, event.feeRate());
        sent.upcoming().forEach(position -> open.removeIf(next -> next == shown.get(position)));
      }
    }
  }
}
