package dev.coinpicker.examples.spv;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.BlockChain;
import org.bitcoinj.core.InventoryMessage;
import org.bitcoinj.core.MemoryPoolMessage;
import org.bitcoinj.core.NetworkParameters;
import org.bitcoinj.core.Peer;
import org.bitcoinj.core.PeerAddress;
import org.bitcoinj.core.PeerGroup;
import org.bitcoinj.core.Pong;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionBroadcast;
import org.bitcoinj.core.listeners.DownloadProgressTracker;
import org.bitcoinj.net.NioClientManager;
import org.bitcoinj.store.BlockStore;
import org.bitcoinj.store.BlockStoreException;
import org.bitcoinj.utils.Threading;
import org.bitcoinj.wallet.Wallet;

/** A wallet's peer-to-peer connection to one node on loopback. */
public final class Spv implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final Duration CONNECT_PATIENCE = Duration.ofSeconds(15);

  /** A node that we started lists its mempool at once. Any other may hold the list back. */
  private static final Duration OWN_NODE_PATIENCE = Duration.ofSeconds(5);

  private final Duration acceptPatience;
  private final Wallet wallet;
  private final PeerGroup peers;
  private final Set<Sha256Hash> announced = ConcurrentHashMap.newKeySet();
  private final AtomicLong heard = new AtomicLong();

  private Spv(LocalPeer node, Wallet wallet, BlockStore store) throws BlockStoreException {
    this.wallet = wallet;
    acceptPatience = node.chainId().isEmpty() ? PATIENCE : OWN_NODE_PATIENCE;
    NetworkParameters params = node.params();
    peers =
        new PeerGroup(
            params,
            new BlockChain(params, wallet, store),
            new NioClientManager(),
            PeerGroup.DEFAULT_BLOOM_FILTER_FP_RATE) {
          @Override
          public TransactionBroadcast broadcastTransaction(Transaction tx) {
            // By default bitcoinj hangs up after a broadcast, to hear it echoed by another peer.
            return broadcastTransaction(tx, 1, false);
          }
        };
    peers.setUseLocalhostPeerWhenPossible(false);
    peers.addAddress(PeerAddress.simple(InetAddress.getLoopbackAddress(), node.port()));
    peers.setMaxConnections(1);
    // In a replay, bitcoinj would take a block's transaction for a pending one's parent that it has
    // asked for, and never give it to the wallet.
    peers.setDownloadTxDependencies(0);
    peers.addWallet(wallet);
    peers.addPreMessageReceivedEventListener(
        Threading.SAME_THREAD,
        (peer, message) -> {
          if (message instanceof InventoryMessage inventory) {
            inventory.getItems().forEach(item -> announced.add(item.hash));
          }
          if (!(message instanceof Pong)) {
            heard.incrementAndGet();
          }
          return message;
        });
  }

  /** Connects, and returns once the wallet has caught up with the chain. */
  public static Spv connect(LocalPeer node, Wallet wallet, BlockStore store)
      throws IOException, BlockStoreException {
    Spv spv = new Spv(node, wallet, store);
    try {
      DownloadProgressTracker download = new DownloadProgressTracker();
      spv.peers.startBlockChainDownload(download);
      spv.peers.start();
      await(
          spv.peers.waitForPeers(1),
          CONNECT_PATIENCE,
          "no regtest node answers on port " + node.port());
      if (spv.peers.getMostCommonChainHeight() > 0) {
        await(
            download.getFuture(),
            PATIENCE,
            "the node sent no blocks; it needs -peerbloomfilters=1");
      }
      spv.refresh();
      return spv;
    } catch (IOException | RuntimeException e) {
      spv.close();
      throw e;
    }
  }

  /**
   * Sends a committed transaction, and returns once the node shows that it has accepted it.
   *
   * @throws RefusedException if the node answers, but does not take it
   */
  public void broadcast(Transaction tx) throws IOException {
    await(
        peers.broadcastTransaction(tx).awaitSent(),
        PATIENCE,
        "lost the node while sending " + tx.getTxId());
    // A node does not echo a transaction to its sender, nor say why it refuses one.
    if (!poll(
        () -> announced.contains(tx.getTxId()) || tx.getConfidence().getDepthInBlocks() > 0,
        acceptPatience)) {
      throw new RefusedException(tx.getTxId());
    }
  }

  /** Returns once the wallet has seen the block of this height. */
  public void awaitHeight(int height) throws IOException {
    if (!poll(() -> wallet.getLastBlockSeenHeight() >= height, PATIENCE)) {
      throw new IOException("the node did not send block " + height);
    }
  }

  /** Tells the node what the wallet watches by now, and asks for its pending transactions. */
  public void refresh() throws IOException {
    String lost = "lost the connection to the node";
    await(
        peers.recalculateFastCatchupAndFilter(PeerGroup.FilterRecalculateMode.SEND_IF_CHANGED),
        PATIENCE,
        lost);
    List<Peer> connected = peers.getConnectedPeers();
    if (connected.isEmpty()) {
      throw new IOException(lost);
    }
    for (Peer peer : connected) {
      await(peer.sendMessage(new MemoryPoolMessage()), PATIENCE, lost);
      await(peer.sendPing(), PATIENCE, lost);
      // bitcoinj has yet to fetch the transactions on the node's list.
      long before;
      do {
        before = heard.get();
        await(peer.sendPing(), PATIENCE, lost);
      } while (heard.get() != before);
    }
  }

  /** Asks once more after the deadline, so that a slow machine is not taken for a refusal. */
  private boolean poll(BooleanSupplier done, Duration patience) throws IOException {
    Instant deadline = Instant.now().plus(patience);
    boolean late = false;
    while (!done.getAsBoolean() && !late) {
      late = Instant.now().isAfter(deadline);
      refresh();
      Uninterruptibles.sleepUninterruptibly(10, TimeUnit.MILLISECONDS);
    }
    return done.getAsBoolean();
  }

  private static void await(Future<?> future, Duration patience, String failure)
      throws IOException {
    try {
      Uninterruptibles.getUninterruptibly(future, patience.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException(failure, e);
    }
  }

  @Override
  public void close() {
    peers.stop();
  }
}
