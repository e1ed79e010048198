package dev.coinpicker.examples.simulator;

import dev.coinpicker.model.Payment;
import java.util.List;
import java.util.stream.LongStream;

/** A simulated wallet. Each row of the workload is one block, numbered by its height. */
interface Account {
  void deposit(long satoshis, int height);

  /** Returns the payment's transaction and any follow-up, or nothing if it was refused. */
  List<Sent> pay(Event event, List<Payment> upcoming, int height);

  /** Returns the values, largest first. */
  LongStream coinValues();

  /** Returns the time spent selecting so far. */
  long selectionNanos();
}
