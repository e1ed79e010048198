package dev.coinpicker.regtest;

import dev.coinpicker.model.Payment;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.wallet.Wallet;

/** A regtest chain and one new wallet that follows it. */
interface Chain extends AutoCloseable {
  String description();

  Wallet wallet();

  /** Makes payments from the faucet and confirms them. */
  void fund(List<Payment> payments) throws IOException;

  /** Submits a transaction that the wallet has committed, or throws if the chain refuses it. */
  Receipt submit(Transaction tx) throws IOException;

  /** Mines a block, and returns once the wallet has seen it. */
  void mine() throws IOException;

  /** The same for a block that leaves out all that is pending. */
  void mineEmpty() throws IOException;

  /** Gives the wallet confirmed coins, each on a new address. */
  default void fund(ScriptType type, long... satoshis) throws IOException {
    fund(
        Arrays.stream(satoshis)
            .mapToObj(value -> Payment.of(wallet().freshReceiveAddress(type), Coin.valueOf(value)))
            .toList());
  }

  @Override
  void close();
}
