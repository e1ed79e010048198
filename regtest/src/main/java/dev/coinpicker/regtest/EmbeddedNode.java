package dev.coinpicker.regtest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterables;
import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.core.Block;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.InventoryMessage;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.net.NioServer;
import org.bitcoinj.store.BlockStoreException;
import org.bitcoinj.wallet.Wallet;

/**
 * Takes the place of {@code bitcoind} where there is none. It serves an {@link EmbeddedChain} to
 * SPV wallets on loopback, and answers the calls that the commands fund and mine make.
 */
public final class EmbeddedNode {
  private final EmbeddedChain chain;
  private final Context context;
  private final Set<EmbeddedPeer> peers = ConcurrentHashMap.newKeySet();
  private final String cookie = "__cookie__:" + UUID.randomUUID();

  private EmbeddedNode() throws BlockStoreException {
    chain = new EmbeddedChain(() -> Wallet.createBasic(BitcoinNetwork.REGTEST));
    context = Context.get();
  }

  /** Takes {@code -datadir=FOLDER}, the port for wallets, and the port for calls. */
  public static void main(String[] args) throws IOException, BlockStoreException {
    EmbeddedNode node = new EmbeddedNode();
    HttpServer calls = HttpServer.create(loopback(args[2]), 0);
    calls.createContext("/", node::serve);
    InetSocketAddress address = loopback(args[1]);
    new NioServer((from, port) -> new EmbeddedPeer(address, node.chain, node.peers), address)
        .startAsync();
    calls.start();
    Path folder =
        Files.createDirectories(Path.of(args[0].replaceFirst("-datadir=", ""), "regtest"));
    Files.writeString(folder.resolve(".cookie"), node.cookie);
  }

  private static InetSocketAddress loopback(String port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(port));
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      String expected = "Basic " + Base64.getEncoder().encodeToString(cookie.getBytes(UTF_8));
      if (!expected.equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
        exchange.sendResponseHeaders(401, -1);
        return;
      }
      JsonObject call =
          JsonParser.parseString(new String(exchange.getRequestBody().readAllBytes(), UTF_8))
              .getAsJsonObject();
      Map<String, Object> reply;
      try {
        reply =
            Map.of(
                "result", answer(call.get("method").getAsString(), call.getAsJsonArray("params")));
      } catch (IOException | RuntimeException e) {
        reply = Map.of("error", Map.of("message", String.valueOf(e.getMessage())));
      }
      exchange.sendResponseHeaders(200, 0);
      exchange.getResponseBody().write(new Gson().toJson(reply).getBytes(UTF_8));
    }
  }

  private Object answer(String method, JsonArray params) throws IOException {
    Context.propagate(context);
    synchronized (chain) {
      return switch (method) {
        case "getnetworkinfo" -> Map.of("subversion", "an embedded node");
        case "getblockcount" -> chain.blocks().size();
        case "getrawmempool" ->
            chain.pending().stream().map(tx -> tx.getTxId().toString()).toList();
        case "scantxoutset" -> Map.of("unspents", faucetCoins().values());
        case "generatetodescriptor" -> mine(params.get(0).getAsInt());
        case "sendrawtransaction" ->
            chain
                .submit(
                    Transaction.read(
                        ByteBuffer.wrap(HexFormat.of().parseHex(params.get(0).getAsString()))))
                .vsize();
        default -> throw new IOException("the embedded node has no such call");
      };
    }
  }

  private int mine(int blocks) {
    for (int i = 0; i < blocks; i++) {
      chain.mine();
    }
    Block tip = Iterables.getLast(chain.blocks());
    peers.forEach(peer -> peer.send(InventoryMessage.ofBlocks(tip)));
    return blocks;
  }

  private Map<TransactionOutPoint, Object> faucetCoins() {
    Map<TransactionOutPoint, Object> coins = new LinkedHashMap<>();
    int height = 0;
    for (Block block : chain.blocks()) {
      height++;
      for (Transaction tx : block.getTransactions()) {
        tx.getInputs().forEach(input -> coins.remove(input.getOutpoint()));
        for (TransactionOutput output : tx.getOutputs()) {
          if (Arrays.equals(output.getScriptBytes(), Faucet.SCRIPT.program())) {
            coins.put(
                output.getOutPointFor(),
                Map.of(
                    "txid", tx.getTxId().toString(),
                    "vout", output.getIndex(),
                    "height", height,
                    "amount", output.getValue().toBtc()));
          }
        }
      }
    }
    return coins;
  }
}
