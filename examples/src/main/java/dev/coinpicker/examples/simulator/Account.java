package dev.coinpicker.examples.simulator;

import dev.coinpicker.model.Spend;
import java.util.List;
import java.util.stream.LongStream;

/** A simulated wallet. Whatever happens at one height is confirmed before the next. */
interface Account {
  void deposit(long satoshis, int height);

  /** Returns the spend's transaction and any follow-up, or nothing if it was refused. */
  List<Sent> pay(Spend spend, int height);

  /** Returns the values, largest first. */
  LongStream coinValues();

  /** Returns the time spent selecting so far. */
  long selectionNanos();
}
