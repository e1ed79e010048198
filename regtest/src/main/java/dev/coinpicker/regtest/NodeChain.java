package dev.coinpicker.regtest;

import dev.coinpicker.examples.spv.Spv;
import dev.coinpicker.model.Payment;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Supplier;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.store.BlockStoreException;
import org.bitcoinj.store.MemoryBlockStore;
import org.bitcoinj.wallet.Wallet;

/** A real node's chain, which the wallet follows and sends to over P2P. */
final class NodeChain implements Chain {
  private final Node node;
  private final Wallet wallet;
  private final Spv spv;

  NodeChain(Node node, Supplier<Wallet> newWallet) throws IOException, BlockStoreException {
    this.node = node;
    Context.propagate(node.peer().context());
    wallet = newWallet.get();
    spv =
        Spv.connect(
            node.peer(), wallet, new MemoryBlockStore(node.peer().params().getGenesisBlock()));
  }

  @Override
  public String description() {
    try {
      return "a real node, " + node.version();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public Wallet wallet() {
    return wallet;
  }

  @Override
  public void fund(List<Payment> payments) throws IOException {
    spv.refresh();
    node.fund(payments);
    mine();
  }

  @Override
  public Receipt submit(Transaction tx) throws IOException {
    spv.broadcast(tx);
    return node.receipt(tx.getTxId());
  }

  @Override
  public void mine() throws IOException {
    spv.refresh();
    spv.awaitHeight(node.mine(1));
  }

  @Override
  public void mineEmpty() throws IOException {
    spv.awaitHeight(node.mineEmpty());
  }

  @Override
  public void close() {
    spv.close();
  }
}
