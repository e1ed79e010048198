package dev.coinpicker.regtest;

import dev.coinpicker.PreparedSend;
import dev.coinpicker.model.Payment;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.script.Script;

/** A send as the owner asks for it, and so what its transaction is held to. */
final class Order {
  final String kind;
  final Supplier<PreparedSend> prepare;

  /** What each recipient is to get, before any fee comes out of it. */
  final Map<Script, Coin> payments = new HashMap<>();

  /** The recipients who may get less, now or in a bump. */
  final Set<Script> bearers = new HashSet<>();

  /** The version that it replaces or repeats, if any. */
  Ledger.Version earlier;

  /** Whether it keeps that version's inputs and outputs in their places. */
  boolean isBump;

  /** Whether the one recipient gets all there is. */
  boolean isSweep;

  Coin exactFee;

  /** A stranger's parent whose fee the wallet is told. */
  Transaction paidFor;

  Order(String kind, Supplier<PreparedSend> prepare) {
    this.kind = kind;
    this.prepare = prepare;
  }

  Order paying(List<Payment> more) {
    more.forEach(payment -> payments.put(Script.parse(payment.script()), payment.amount()));
    return this;
  }

  /** Takes the version of a transaction, which a stranger's does not have. */
  Order bumping(Ledger.Version version) {
    earlier = version;
    isBump = true;
    if (version != null) {
      payments.putAll(version.payments());
      takingFeeFrom(version.bearers());
    }
    return this;
  }

  Order takingFeeFrom(Collection<Script> recipients) {
    bearers.addAll(recipients);
    return this;
  }
}
