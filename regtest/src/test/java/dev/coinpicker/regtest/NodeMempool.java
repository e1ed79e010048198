package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.graph.Traverser;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;

/** The node's own figures for its pending transactions, and what they say of a send. */
record NodeMempool(Map<String, Entry> entries) {
  /**
   * Only Bitcoin Core reports a chunk: the transactions that it would mine together with this one.
   */
  record Entry(
      long fee,
      int vsize,
      long ancestorFee,
      int ancestorVsize,
      Double chunkRate,
      List<String> parents,
      List<String> children) {
    long surplus(long rate) {
      return fee * 1000 - rate * vsize;
    }
  }

  static NodeMempool of(TestNetwork network) throws IOException {
    return new NodeMempool(
        Map.copyOf(
            Maps.transformValues(
                network.call("getrawmempool", true).getAsJsonObject().asMap(),
                NodeMempool::entry)));
  }

  private static Entry entry(JsonElement element) {
    JsonObject json = element.getAsJsonObject();
    JsonObject fees = json.getAsJsonObject("fees");
    return new Entry(
        satoshis(fees.get("base")),
        json.get("vsize").getAsInt(),
        satoshis(fees.get("ancestor")),
        json.get("ancestorsize").getAsInt(),
        fees.has("chunk")
            ? (Double) (4000.0 * satoshis(fees.get("chunk")) / json.get("chunkweight").getAsInt())
            : null,
        ids(json.get("depends")),
        ids(json.get("spentby")));
  }

  private static long satoshis(JsonElement btc) {
    return Coin.ofBtc(btc.getAsBigDecimal()).value;
  }

  private static List<String> ids(JsonElement array) {
    return array.getAsJsonArray().asList().stream().map(JsonElement::getAsString).toList();
  }

  boolean has(Transaction tx) {
    return entries.containsKey(tx.getTxId().toString());
  }

  Entry get(Transaction tx) {
    return entries.get(tx.getTxId().toString());
  }

  Set<String> ancestors(Transaction tx) {
    return reach(get(tx).parents, Entry::parents);
  }

  Set<String> family(Transaction tx) {
    return reach(List.of(tx.getTxId().toString()), Entry::children);
  }

  Set<String> cluster(Transaction tx) {
    return reach(
        List.of(tx.getTxId().toString()), entry -> Iterables.concat(entry.parents, entry.children));
  }

  private Set<String> reach(List<String> start, Function<Entry, Iterable<String>> next) {
    return ImmutableSet.copyOf(
        Traverser.<String>forGraph(id -> next.apply(entries.get(id))).breadthFirst(start));
  }

  long fee(Set<String> ids) {
    return ids.stream().mapToLong(id -> entries.get(id).fee).sum();
  }

  /**
   * Checks that a send that has just entered is at its rate together with its ancestors, and not
   * above it.
   *
   * @param slack the millisatoshis that the manual allows beyond that
   * @return which of the node's figures could settle it
   */
  String judgePackage(NodeMempool before, Transaction tx, long rate, long slack) {
    Entry sent = get(tx);
    Set<String> ancestors = ancestors(tx);
    long deficits =
        ancestors.stream().mapToLong(id -> Math.max(0, -entries.get(id).surplus(rate))).sum();
    assertTrue(sent.surplus(rate) <= deficits + slack, "pays more than its ancestors lack");
    if (deficits == 0) {
      return "nothing owed";
    }
    long packageSurplus = sent.ancestorFee * 1000 - rate * sent.ancestorVsize;
    boolean alone = cluster(tx).size() == ancestors.size() + 1;
    assertTrue(!alone || packageSurplus >= 0, "the package is below the rate");
    if (sent.chunkRate == null) {
      boolean allOwed =
          alone && ancestors.stream().allMatch(id -> entries.get(id).surplus(rate) < 0);
      assertTrue(!allOwed || packageSurplus <= slack, "the package is above the rate");
      return allOwed ? "exact by ancestors" : "bounded";
    }
    long behind =
        ancestors.stream()
            .filter(id -> before.entries.get(id).chunkRate < rate)
            .mapToLong(id -> entries.get(id).surplus(rate))
            .sum();
    // A chunk's rate goes by weight, and ours by sizes rounded up.
    if (sent.chunkRate >= rate
        && sent.surplus(rate) + Math.min(0, behind) <= slack + rate * ancestors.size()) {
      return "exact by chunk";
    }
    // Like Bitcoin Core's wallet, we count on no two children to lift a parent together.
    assertTrue(
        cluster(tx).stream()
            .anyMatch(
                id -> before.entries.containsKey(id) && before.entries.get(id).children.size() > 1),
        "the chunk is not at the rate");
    assertTrue(
        sent.chunkRate >= rate || packageSurplus >= 0, "neither chunk nor package is at the rate");
    return sent.chunkRate >= rate
        ? "above, beside a joint lift"
        : "at the rate for older miners only";
  }
}
