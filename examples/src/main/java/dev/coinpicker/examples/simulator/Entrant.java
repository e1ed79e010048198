package dev.coinpicker.examples.simulator;

import dev.coinpicker.CoinPicker;
import java.util.List;
import org.bitcoinj.core.Context;
import org.jspecify.annotations.Nullable;

/**
 * One way of selecting coins.
 *
 * @param picker null for bitcoinj's own selector
 * @param properties the lines that choose it, on top of the user's settings
 */
record Entrant(String name, @Nullable CoinPicker picker, List<String> properties) {
  static final Entrant STOCK = new Entrant("bitcoinj-default", null, List.of());

  static Entrant named(String name, CoinPicker base) {
    if (name.strip().equalsIgnoreCase(STOCK.name)) {
      return STOCK;
    }
    CoinPicker picker = base.toBuilder().algorithm(name).build();
    return new Entrant(
        picker.algorithm(), picker, List.of("coinselection.algorithm=" + picker.algorithm()));
  }

  /** Returns {@code auto} with one setting changed. */
  static Entrant auto(CoinPicker base, String key, String value) {
    return new Entrant(
        "auto with " + key + "=" + value,
        base.toBuilder().algorithm("auto").set(key, value).build(),
        List.of("coinselection.algorithm=auto", "coinselection." + key + "=" + value));
  }

  Entrant seeded(long seed) {
    return picker == null
        ? this
        : new Entrant(name, picker.toBuilder().seed(seed).build(), properties);
  }

  boolean isStock() {
    return picker == null;
  }

  Account open(Workload workload, boolean realWallet) {
    if (realWallet) {
      // Equal transactions in two runs must not share one confidence table.
      Context.propagate(new Context());
      return new WalletAccount(picker);
    }
    return picker == null
        ? new StockAccount(workload.feeFree())
        : new PickerAccount(picker, workload.feeFree());
  }
}
