package dev.coinpicker.examples.common;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.LeftOut;
import dev.coinpicker.Plan;
import dev.coinpicker.Warning;
import dev.coinpicker.model.FeeRate;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;

/** Prints plans for people. */
public final class Plans {
  private Plans() {}

  public static void print(Plan plan, PrintWriter out) {
    out.println("Selected by " + plan.algorithm());
    Table table = new Table("", "sat", "");
    plan.inputs()
        .forEach(coin -> table.add("input", coin.value(), coin.txId() + ":" + coin.index()));
    plan.outputs().forEach(amount -> table.add("payment", amount));
    (plan.changes().isEmpty() ? List.of(Coin.ZERO) : plan.changes())
        .forEach(part -> table.add("change", part));
    table.add(
        "fee",
        plan.fee(),
        FeeRate.of(plan.fee(), plan.vsize()) + " for at most " + plan.vsize() + " vB");
    if (plan.parentFee().isPositive()) {
      table.add("of it for parents", plan.parentFee());
    }
    if (plan.consolidationFee().isPositive()) {
      table.add("of it for consolidating", plan.consolidationFee());
    }
    if (plan.saving().isPositive()) {
      table.add("expected saving", plan.saving());
    }
    table.add("waste", plan.waste());
    plan.leftOut().stream()
        .collect(
            Collectors.toMap(LeftOut::reason, left -> left.coin().value(), Coin::add, TreeMap::new))
        .forEach((reason, value) -> table.add("left out", value, reason.description()));
    table.print(out);
    // The notes repeat the warnings.
    List<String> warnings = plan.warnings().stream().map(Warning::message).toList();
    remarks(plan).stream()
        .filter(remark -> !warnings.contains(remark))
        .forEach(remark -> out.println("Note: " + remark));
    warnings.forEach(warning -> out.println("Warning: " + warning));
  }

  /** Prints what each algorithm would do, or throws if the request cannot be paid. */
  public static void compare(CoinPicker picker, Wallet wallet, SendRequest request, PrintWriter out)
      throws InsufficientMoneyException {
    Table table = new Table("algorithm", "inputs", "vB", "fee", "change", "waste", "remarks");
    for (String name : CoinPicker.algorithms()) {
      Plan plan = picker.toBuilder().algorithm(name).build().preview(wallet, request);
      List<String> remarks = new ArrayList<>(remarks(plan));
      if (!plan.algorithm().equals(name)) {
        remarks.add(0, "by " + plan.algorithm());
      }
      table.add(
          name,
          plan.inputs().size(),
          plan.vsize(),
          plan.fee(),
          plan.change(),
          plan.waste(),
          String.join("; ", remarks));
    }
    table.print(out);
  }

  private static List<String> remarks(Plan plan) {
    return Stream.concat(
            plan.notes().stream(),
            plan.searchFinished() ? Stream.of() : Stream.of("not proven best"))
        .toList();
  }
}
