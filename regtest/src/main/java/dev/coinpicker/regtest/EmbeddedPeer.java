package dev.coinpicker.regtest;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.bitcoinj.core.Block;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.GetBlocksMessage;
import org.bitcoinj.core.GetDataMessage;
import org.bitcoinj.core.GetHeadersMessage;
import org.bitcoinj.core.HeadersMessage;
import org.bitcoinj.core.InventoryItem;
import org.bitcoinj.core.InventoryMessage;
import org.bitcoinj.core.MemoryPoolMessage;
import org.bitcoinj.core.Message;
import org.bitcoinj.core.NotFoundMessage;
import org.bitcoinj.core.PeerSocketHandler;
import org.bitcoinj.core.Ping;
import org.bitcoinj.core.Services;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.VersionAck;
import org.bitcoinj.core.VersionMessage;
import org.bitcoinj.params.RegTestParams;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The embedded node's end of one wallet's connection. It sends everything, whatever the filter. */
final class EmbeddedPeer extends PeerSocketHandler {
  private static final Logger log = LoggerFactory.getLogger(EmbeddedPeer.class);

  /** The most blocks that nodes list at once. */
  private static final int MOST_LISTED = 500;

  private final EmbeddedChain chain;
  private final Set<EmbeddedPeer> connected;

  /** The chain is also the lock for itself. */
  EmbeddedPeer(InetSocketAddress address, EmbeddedChain chain, Set<EmbeddedPeer> connected) {
    super(RegTestParams.get(), address);
    this.chain = chain;
    this.connected = connected;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A wallet that has gone asks again on its return.
  void send(Message message) {
    sendMessage(message);
  }

  @Override
  protected void processMessage(Message message) {
    synchronized (chain) {
      if (message instanceof VersionMessage) {
        VersionMessage version = new VersionMessage(RegTestParams.get(), chain.blocks().size());
        version.localServices =
            Services.of(Services.NODE_NETWORK | Services.NODE_BLOOM | Services.NODE_WITNESS);
        send(version);
        send(new VersionAck());
        connected.add(this);
      } else if (message instanceof Ping ping) {
        send(ping.pong());
      } else if (message instanceof GetHeadersMessage request) {
        List<Block> next = after(request, HeadersMessage.MAX_HEADERS);
        send(new HeadersMessage(Lists.transform(next, Block::cloneAsHeader)));
      } else if (message instanceof GetBlocksMessage request) {
        listBlocks(after(request, MOST_LISTED));
      } else if (message instanceof MemoryPoolMessage && !chain.pending().isEmpty()) {
        send(InventoryMessage.ofTransactions(chain.pending()));
      } else if (message instanceof GetDataMessage request) {
        request.getItems().forEach(item -> send(find(item)));
      } else if (message instanceof Transaction tx && !chain.pending().contains(tx)) {
        try {
          chain.submit(tx);
        } catch (IOException e) {
          // Nodes do not tell the sender.
          log.warn("Refused a transaction", e);
        }
      }
    }
  }

  /** The chain never forks, so the wallet's tip is on it or is block 0. */
  private List<Block> after(GetBlocksMessage request, int most) {
    int tip = Lists.transform(chain.blocks(), Block::getHash).indexOf(request.getLocator().get(0));
    return chain.blocks().stream().skip(tip + 1L).limit(most).toList();
  }

  private void listBlocks(List<Block> blocks) {
    if (!blocks.isEmpty()) {
      send(InventoryMessage.ofBlocks(blocks));
    }
    if (blocks.size() == MOST_LISTED) {
      // A tip that does not connect makes the wallet ask for more.
      send(InventoryMessage.ofBlocks(Iterables.getLast(chain.blocks())));
    }
  }

  private Message find(InventoryItem item) {
    return Stream.<Message>concat(
            chain.blocks().stream().filter(block -> block.getHash().equals(item.hash)),
            chain.pending().stream().filter(tx -> tx.getTxId().equals(item.hash)))
        .findFirst()
        .orElseGet(() -> new NotFoundMessage(List.of(item)));
  }

  @Override
  public void connectionOpened() {
    Context.propagate(Context.getOrCreate());
  }

  @Override
  public void connectionClosed() {
    connected.remove(this);
  }
}
