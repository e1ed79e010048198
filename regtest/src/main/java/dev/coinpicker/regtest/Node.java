package dev.coinpicker.regtest;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.coinpicker.examples.spv.LocalPeer;
import dev.coinpicker.model.Payment;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Properties;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.TransactionOutPoint;

/** A running node, by the calls that both Bitcoin Core and its stand-in have. */
record Node(LocalPeer peer, Rpc rpc) {
  private static final String FAUCET =
      "raw(" + HexFormat.of().formatHex(Faucet.SCRIPT.program()) + ")";

  static Node from(Properties properties) {
    return new Node(
        LocalPeer.from(properties),
        new Rpc(
            Integer.parseInt(properties.getProperty("rpc-port")),
            Path.of(properties.getProperty("directory"))));
  }

  Properties toProperties() {
    Properties properties = peer.toProperties();
    properties.setProperty("rpc-port", Integer.toString(rpc.port()));
    properties.setProperty("directory", rpc.directory().toString());
    return properties;
  }

  String version() throws IOException {
    return rpc.call("getnetworkinfo")
        .getAsJsonObject()
        .get("subversion")
        .getAsString()
        .replace("/", "");
  }

  /** Returns the new height. */
  int mine(int blocks) throws IOException {
    rpc.call("generatetodescriptor", blocks, FAUCET);
    return rpc.call("getblockcount").getAsInt();
  }

  /** Mines a block without the pending transactions, and returns the new height. */
  int mineEmpty() throws IOException {
    rpc.call("generateblock", FAUCET, List.of());
    return rpc.call("getblockcount").getAsInt();
  }

  /** Makes payments from the faucet. Mine a block before the next call. */
  void fund(List<Payment> payments) throws IOException {
    int height = rpc.call("getblockcount").getAsInt();
    List<Faucet.Reward> mature = new ArrayList<>();
    for (JsonElement element :
        rpc.call("scantxoutset", "start", List.of(FAUCET))
            .getAsJsonObject()
            .getAsJsonArray("unspents")) {
      JsonObject coin = element.getAsJsonObject();
      int index = coin.get("vout").getAsInt();
      // A reward is a first output, and the faucet's change never is.
      if (index > 0 || height - coin.get("height").getAsInt() >= Faucet.MATURITY) {
        mature.add(
            new Faucet.Reward(
                new TransactionOutPoint(index, Sha256Hash.wrap(coin.get("txid").getAsString())),
                Coin.ofBtc(coin.get("amount").getAsBigDecimal())));
      }
    }
    rpc.call(
        "sendrawtransaction",
        HexFormat.of().formatHex(Faucet.pay(payments, mature).serialize()),
        0);
  }

  Receipt receipt(Sha256Hash pending) throws IOException {
    JsonObject entry = rpc.call("getmempoolentry", pending.toString()).getAsJsonObject();
    return new Receipt(
        Coin.ofBtc(entry.getAsJsonObject("fees").get("base").getAsBigDecimal()),
        entry.get("vsize").getAsInt());
  }
}
