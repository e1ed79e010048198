package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.coinpicker.Plan;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;

/** Holds a signed transaction against its order, its preview and the wallet's guards. */
final class OrderJudge {
  private OrderJudge() {}

  static List<TransactionOutPoint> inputs(Plan plan) {
    return Lists.transform(
        plan.inputs(), coin -> new TransactionOutPoint(coin.index(), coin.txId()));
  }

  /** Returns what each recipient gets. */
  static Map<Script, Coin> check(Life life, Order order, Plan preview, Transaction tx) {
    assertEquals(inputs(preview), Ledger.inputs(tx));
    assertEquals(
        ImmutableMultiset.copyOf(Iterables.concat(preview.outputs(), preview.changes())),
        ImmutableMultiset.copyOf(Lists.transform(tx.getOutputs(), TransactionOutput::getValue)));
    assertEquals(preview.fee(), tx.getFee());
    assertTrue(order.exactFee == null || order.exactFee.equals(tx.getFee()), "the exact fee");
    checkGuards(life, tx);
    if (order.isBump) {
      checkPlaces(order, tx);
    }

    Map<Script, Coin> paid = new HashMap<>();
    for (TransactionOutput output : tx.getOutputs()) {
      if (order.payments.containsKey(output.getScriptPubKey()) || !output.isMine(life.wallet)) {
        assertNull(paid.put(output.getScriptPubKey(), output.getValue()), "pays somebody twice");
      }
    }
    assertEquals(order.payments.keySet(), paid.keySet());
    paid.forEach(
        (script, amount) -> {
          Coin asked = order.payments.get(script);
          assertTrue(
              order.isSweep
                  || amount.equals(asked)
                  || (order.bearers.contains(script) && amount.isLessThan(asked)),
              () -> "pays " + amount + " for " + asked);
        });
    return paid;
  }

  private static void checkGuards(Life life, Transaction tx) {
    assertTrue(tx.getFee().value <= Life.MAX_FEE);
    Script excluded = ScriptBuilder.createOutputScript(life.excluded);
    for (TransactionOutPoint coin : Ledger.inputs(tx)) {
      TransactionOutput own = life.ledger.ownOutputs().get(coin);
      assertFalse(life.frozen.contains(coin), "spends a frozen coin");
      assertFalse(
          own != null && own.getScriptPubKey().equals(excluded), "spends an excluded address");
    }
  }

  /** A bump keeps the inputs, and the order of the outputs. */
  private static void checkPlaces(Order order, Transaction tx) {
    Transaction old = order.earlier.tx();
    assertEquals(0, Collections.indexOfSubList(Ledger.inputs(tx), Ledger.inputs(old)));
    Set<Script> both = Sets.intersection(Set.copyOf(scripts(old)), Set.copyOf(scripts(tx)));
    assertEquals(
        scripts(old).stream().filter(both::contains).distinct().toList(),
        scripts(tx).stream().filter(both::contains).distinct().toList());
  }

  private static List<Script> scripts(Transaction tx) {
    return Lists.transform(tx.getOutputs(), TransactionOutput::getScriptPubKey);
  }
}
