package dev.coinpicker.examples.simulator;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import com.google.common.primitives.ImmutableLongArray;
import dev.coinpicker.examples.common.ColumnOptions;
import dev.coinpicker.examples.common.CsvFile;
import dev.coinpicker.examples.common.Sheet;
import dev.coinpicker.examples.simulator.TraceFile.Kind;
import dev.coinpicker.model.FeeRate;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes workloads of trace files and of wallets' exports. */
final class Traces {
  static final int MAX_MIB = 1024;

  private static final int MAX_RATES = 5_000_000;

  private final ColumnOptions options;
  private final @Nullable FeeRate rate;
  private final Consumer<String> notes;

  /** Whether a file without fees of its own has taken the given rate. */
  boolean usedRate;

  Traces(ColumnOptions options, @Nullable FeeRate rate, Consumer<String> notes) {
    this.options = options;
    this.rate = rate;
    this.notes = notes;
  }

  Workload of(Path trace) throws IOException {
    return new Workload(
        String.valueOf(trace.getFileName()), false, events(trace, Kind.TRACE, options));
  }

  /** Pairs the files row by row, repeating the rates. */
  Workload of(Path payments, Path feeRates) throws IOException {
    ImmutableLongArray rates;
    try (Stream<Event> events = events(feeRates, Kind.RATES, new ColumnOptions()).get()) {
      rates =
          ImmutableLongArray.copyOf(
              events.limit(MAX_RATES + 1).mapToLong(event -> event.feeRate().satPerKvB()));
    }
    checkArgument(!rates.isEmpty(), "%s holds no fee rates", feeRates);
    checkArgument(rates.length() <= MAX_RATES, "%s holds more than %s rates", feeRates, MAX_RATES);
    Supplier<Stream<Event>> amounts = events(payments, Kind.PAYMENTS, options);
    return new Workload(
        payments.getFileName() + " with " + feeRates.getFileName(),
        false,
        () -> {
          Iterator<Long> cycle = Iterables.cycle(rates.asList()).iterator();
          return amounts
              .get()
              .map(event -> new Event(event.satoshis(), FeeRate.ofSatPerKvB(cycle.next())));
        });
  }

  private Supplier<Stream<Event>> events(Path path, Kind kind, ColumnOptions columns)
      throws IOException {
    try (CsvFile csv = new CsvFile(path, MAX_MIB)) {
      Sheet sheet = TraceFile.sheet(csv, columns, kind);
      if (kind == Kind.TRACE && WalletExport.isOne(sheet)) {
        WalletExport export = new WalletExport(sheet);
        usedRate |= !export.hasFees();
        return export.events(export.hasFees() ? null : rate, notes)::stream;
      }
      Optional<List<Event>> held = Dates.sorted(sheet, new TraceFile(sheet, kind, notes));
      if (held.isPresent()) {
        return held.get()::stream;
      }
      checkArgument(Files.isRegularFile(path), "%s is so long that it must be a plain file", path);
      return () -> stream(path, kind, columns);
    }
  }

  private static Stream<Event> stream(Path path, Kind kind, ColumnOptions columns) {
    try {
      CsvFile csv = new CsvFile(path, MAX_MIB);
      return Streams.stream(new TraceFile(TraceFile.sheet(csv, columns, kind), kind, told -> {}))
          .map(TraceFile.Line::event)
          .onClose(csv::close);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
