package dev.coinpicker.examples.simulator;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import com.google.common.primitives.ImmutableLongArray;
import dev.coinpicker.examples.common.CsvFile;
import dev.coinpicker.model.FeeRate;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.stream.Stream;

/** Makes workloads of trace files, such as those of Bitcoin Core's coin selection simulations. */
final class Traces {
  static final int MAX_MIB = 1024;

  /** Unlike amounts, the rates of a second file are held in memory. */
  private static final int MAX_RATES = 5_000_000;

  private Traces() {}

  static Workload of(Path trace) {
    return new Workload(
        String.valueOf(trace.getFileName()), false, () -> events(trace, TraceFile.Kind.TRACE));
  }

  /** Pairs the files row by row, repeating the rates. */
  static Workload of(Path payments, Path feeRates) {
    ImmutableLongArray rates = rates(feeRates);
    return new Workload(
        payments.getFileName() + " with " + feeRates.getFileName(),
        false,
        () -> {
          Iterator<Long> cycle = Iterables.cycle(rates.asList()).iterator();
          return events(payments, TraceFile.Kind.PAYMENTS)
              .map(event -> new Event(event.satoshis(), FeeRate.ofSatPerKvB(cycle.next())));
        });
  }

  private static ImmutableLongArray rates(Path file) {
    ImmutableLongArray.Builder builder = ImmutableLongArray.builder();
    try (Stream<Event> events = events(file, TraceFile.Kind.RATES)) {
      events.limit(MAX_RATES + 1).forEach(event -> builder.add(event.feeRate().satPerKvB()));
    }
    ImmutableLongArray rates = builder.build();
    checkArgument(!rates.isEmpty(), "%s holds no fee rates", file);
    checkArgument(rates.length() <= MAX_RATES, "%s holds more than %s rates", file, MAX_RATES);
    return rates;
  }

  private static Stream<Event> events(Path path, TraceFile.Kind kind) {
    checkArgument(
        kind == TraceFile.Kind.RATES || Files.isRegularFile(path) || !Files.exists(path),
        "%s is not a plain file; a trace is read once for each algorithm",
        path);
    try {
      CsvFile file = new CsvFile(path, MAX_MIB);
      try {
        return Streams.stream(new TraceFile(file, kind)).onClose(() -> close(file));
      } catch (RuntimeException e) {
        file.close();
        throw e;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void close(CsvFile file) {
    try {
      file.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
