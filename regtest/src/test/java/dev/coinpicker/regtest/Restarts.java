package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.coinpicker.WalletSettings;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Callable;
import org.bitcoinj.core.AbstractBlockChain;
import org.bitcoinj.core.Block;
import org.bitcoinj.core.StoredBlock;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.wallet.DeterministicKeyChain;
import org.bitcoinj.wallet.KeyChain;
import org.bitcoinj.wallet.UnreadableWalletException;
import org.bitcoinj.wallet.Wallet;

/** The ways in which a wallet starts again, each of which forgets more. */
final class Restarts {
  private final Life life;
  private final TestNetwork network;
  private final Backlog backlog;
  private final Neighbour neighbour;

  Restarts(Life life, Backlog backlog, Neighbour neighbour) {
    this.life = life;
    this.backlog = backlog;
    this.neighbour = neighbour;
    network = life.network;
  }

  static byte[] save(Wallet wallet) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    wallet.saveToFileStream(file);
    return file.toByteArray();
  }

  private Wallet load(byte[] file, boolean reset) throws UnreadableWalletException {

    return Wallet.loadFromFileStream(
        new ByteArrayInputStream(file), life.factory, reset, false, new WalletSettings());
  }

  private void start(Callable<Wallet> maker, boolean withFile) throws Exception {
    network.stop(life.wallet);
    life.wallet = network.start(maker);
    backlog.restarted(withFile);
    neighbour.restart();
    assertEquals(Set.copyOf(life.pending()), Audit.rebroadcast(life.wallet));
  }

  void restart() throws Exception {
    life.note("restart");
    byte[] file = save(life.wallet);
    start(() -> load(file, false), true);
  }

  /** The process dies right after an event, so the file has only what was saved at once. */
  void crashAfter(WalletLivesTest.Event event, Path file) throws Exception {
    life.wallet.saveToFile(file.toFile());
    life.wallet.autosaveToFile(file.toFile(), Duration.ofDays(1), null);
    event.happen();
    byte[] saved = Files.readAllBytes(file);
    life.wallet.shutdownAutosaveAndWait();
    life.note("crash");
    start(() -> load(saved, false), true);
  }

  /** A plain wallet goes on like that; a factory wallet is saved so, and loaded as usual. */
  void loadWithoutTheExtension() throws Exception {
    life.note("load without the extension");
    byte[] file = save(life.wallet);
    start(() -> Wallet.loadFromFileStream(new ByteArrayInputStream(file)), true);

    if (!life.plain || life.oneIn(3)) {
      restart();
    }
  }

  void resetAndReplay() throws Exception {
    life.note("reset and replay");
    // Its copy of a confidence would stand in for what the wallet must find out again.
    neighbour.leave();
    if (life.oneIn(2)) {
      life.wallet.reset();
    } else {
      byte[] file = save(life.wallet);

      start(() -> load(file, true), true);
    }
    replay();
  }

  void restoreFromTheSeed() throws Exception {
    life.note("restore from the seed");
    neighbour.leave();
    DeterministicKeyChain old = life.wallet.getActiveKeyChain();
    start(() -> life.fromSeed(old.getSeed(), old.getOutputScriptType()), false);
    // What never confirmed leaves gaps among the keys, which is not what is tested here.
    life.wallet.freshKeys(KeyChain.KeyPurpose.RECEIVE_FUNDS, old.getIssuedExternalKeys());
    life.wallet.freshKeys(KeyChain.KeyPurpose.CHANGE, old.getIssuedInternalKeys() + 1);

    life.setGuards();
    replay();
  }

  /** Gives the wallet the blocks and then the mempool, mostly without witnesses as an SPV peer. */
  private void replay() throws Exception {
    boolean spv = !life.oneIn(4);
    // A plain wallet that no picker has seen is stock, and miscounts a joint send that then loses.
    life.picker().holds(life.wallet);
    life.replays++;
    life.ledger.unshieldAll();
    for (Block block : network.blocksAbove(life.birth)) {
      StoredBlock stored = network.stored(block);
      int position = 0;
      for (Transaction tx : block.getTransactions()) {
        life.wallet.receiveFromBlock(
            TestNetwork.copy(spv ? stripped(tx) : tx),
            stored,
            AbstractBlockChain.NewBlockType.BEST_CHAIN,
            position++);
      }
      life.wallet.notifyNewBestBlock(stored);
    }
    NodeMempool mempool = network.mempool();
    for (Transaction tx : life.ledger.all()) {
      if (mempool.has(tx)) {
        life.receive(spv ? stripped(tx) : tx);
      }
    }
  }

  private static Transaction stripped(Transaction tx) {
    Transaction copy = TestNetwork.copy(tx);
    for (int i = 0; i < copy.getInputs().size(); i++) {
      copy.replaceInput(i, copy.getInput(i).withoutWitness());
    }
    return copy;
  }
}
