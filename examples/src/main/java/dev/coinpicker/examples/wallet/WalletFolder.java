package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.coinpicker.WalletSettings;
import dev.coinpicker.examples.common.Launcher;
import dev.coinpicker.examples.spv.LocalPeer;
import dev.coinpicker.examples.spv.RefusedException;
import dev.coinpicker.examples.spv.Spv;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.store.BlockStoreException;
import org.bitcoinj.store.SPVBlockStore;
import org.bitcoinj.wallet.DefaultRiskAnalysis;
import org.bitcoinj.wallet.RiskAnalysis;
import org.bitcoinj.wallet.UnreadableWalletException;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/** The wallet's files, locked against a second process, and its connection once it has one. */
final class WalletFolder implements AutoCloseable {
  final Wallet wallet;
  final Ledger ledger;
  final boolean isNew;
  private final Path walletFile;
  private final Path headersFile;
  private final Path chainIdFile;
  private final FileChannel lock;
  private @Nullable SPVBlockStore headers;
  private @Nullable Spv spv;
  private boolean standIn;

  WalletFolder(Path folder) throws IOException {
    checkArgument(
        Files.isDirectory(folder) || Files.notExists(folder), "%s is not a folder", folder);
    Files.createDirectories(folder);
    walletFile = folder.resolve("regtest.wallet");
    headersFile = folder.resolve("regtest.spvchain");
    chainIdFile = folder.resolve("chain-id");
    lock =
        FileChannel.open(
            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (lock.tryLock() == null) {
        throw new IOException("another command is using the wallet in " + folder);
      }
      isNew = !Files.exists(walletFile);
      wallet =
          !isNew
              ? load(walletFile)
              : Wallet.createDeterministic(BitcoinNetwork.REGTEST, ScriptType.P2WPKH);
      wallet.setRiskAnalyzer(WalletFolder::risk);
      ledger = new Ledger(folder.resolve("queues.json"));
      ledger.update(wallet);
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  private static Wallet load(Path file) throws IOException {
    try {
      Wallet wallet = Wallet.loadFromFile(file.toFile(), new WalletSettings());
      checkArgument(wallet.network() == BitcoinNetwork.REGTEST, "%s is not a regtest wallet", file);
      return wallet;
    } catch (UnreadableWalletException e) {
      throw new IOException("cannot read " + file + ": " + e.getMessage(), e);
    }
  }

  /**
   * bitcoinj ignores a pending transaction that signals replacement. After a reset, that would hide
   * the wallet's own sends, and their coins would look unspent.
   */
  private static RiskAnalysis risk(Wallet wallet, Transaction tx, List<Transaction> ancestors) {
    return tx.getValueSentFromMe(wallet).isPositive()
        ? () -> RiskAnalysis.Result.OK
        : DefaultRiskAnalysis.FACTORY.create(wallet, tx, ancestors);
  }

  /** Catches up with the node's chain. */
  void connect(LocalPeer node) throws IOException, BlockStoreException {
    String followed = Files.exists(chainIdFile) ? Files.readString(chainIdFile) : node.chainId();
    if (!followed.equals(node.chainId())) {
      throw new IOException(
          "this wallet followed another node's chain; '%s reset' forgets that one and keeps the keys"
              .formatted(Launcher.command("examples/wallet")));
    }
    headers = new SPVBlockStore(node.params(), headersFile.toFile());
    spv = Spv.connect(node, wallet, headers);
    standIn = !node.standInGenesis().isEmpty();
    Files.writeString(chainIdFile, node.chainId());
    ledger.update(wallet);
  }

  boolean followsStandIn() {
    return standIn;
  }

  /** Saves first: after a crash, a payment that the network has seen is one the wallet knows. */
  void saveThenBroadcast(Transaction tx) throws IOException {
    save();
    requireNonNull(spv).broadcast(tx);
  }

  /** Offers a pending transaction once more. A lost connection is no answer, and throws. */
  boolean nodeTakes(Transaction tx) throws IOException {
    try {
      requireNonNull(spv).broadcast(tx);
      return true;
    } catch (RefusedException e) {
      return false;
    }
  }

  void save() throws IOException {
    ledger.update(wallet);
    wallet.saveToFile(walletFile.toFile());
  }

  void forgetChain() throws IOException {
    wallet.reset();
    save();
    Files.deleteIfExists(headersFile);
    Files.deleteIfExists(chainIdFile);
  }

  @Override
  public void close() throws IOException, BlockStoreException {
    try (lock) {
      if (spv != null) {
        spv.close();
      }
      save();
      if (headers != null) {
        headers.close();
      }
    }
  }
}
