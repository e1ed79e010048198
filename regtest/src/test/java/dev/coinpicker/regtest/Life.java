package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multiset;
import com.google.gson.JsonObject;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.LeftOut;
import dev.coinpicker.Plan;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.algorithm.Goal;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.base.SegwitAddress;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.KeyChainGroup;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletProtobufSerializer;

/** One wallet's life: what its owner does. {@link Surroundings} has what happens to it. */
final class Life {
  private static final long MAX_FEE = 1_500_000;

  final TestNetwork network;
  final SplittableRandom random;
  final Multiset<String> outcomes;
  final boolean plain;
  Wallet wallet;

  /** Every transaction that was replaced, and may yet be mined. */
  final List<Transaction> replaced = new ArrayList<>();

  private final WalletProtobufSerializer.WalletFactory factory;
  private final RateJudge judge;
  private final Set<TransactionOutPoint> frozen = new HashSet<>();
  private final List<Script> recipients = new ArrayList<>();
  private final Map<PreparedSend, Plan> held = new LinkedHashMap<>();
  final Address excluded;

  Life(TestNetwork network, SplittableRandom random, Multiset<String> outcomes) throws Exception {
    this.network = network;
    this.random = random;
    this.outcomes = outcomes;
    judge = new RateJudge(outcomes);
    plain = random.nextBoolean();
    factory =
        !plain
            ? CoinPicker.builder().build().walletFactory()
            : WalletProtobufSerializer.WalletFactory.DEFAULT;
    ScriptType type = oneIn(5) ? ScriptType.P2PKH : ScriptType.P2WPKH;
    wallet =
        network.start(
            () ->
                factory.create(
                    BitcoinNetwork.REGTEST,
                    KeyChainGroup.builder(BitcoinNetwork.REGTEST)
                        .lookaheadSize(2)
                        .fromRandom(type)
                        .build()));
    excluded = wallet.freshReceiveAddress();
    WalletSettings.of(wallet).set("excluded-addresses", excluded.toString());
    WalletSettings.of(wallet).set("max-fee", MAX_FEE + " sat");
  }

  boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }

  <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private FeeRate rate() {
    return FeeRate.ofSatPerKvB(
        oneIn(3) ? random.nextLong(1_000, 3_000) : random.nextLong(1_000, 40_000));
  }

  private CoinPicker picker() {
    return CoinPicker.builder()
        .algorithm(oneIn(4) ? "auto" : any(CoinPicker.algorithms()))
        .seed(random.nextLong())
        .searchBudget(5_000)
        .goal(any(List.of(Goal.values())))
        .preferConfirmed(!oneIn(3))
        .groupByAddress(oneIn(8))
        .antiFeeSniping(oneIn(4))
        .replaceable(!network.isCore || oneIn(2))
        .build();
  }

  private SendRequest request(long amount) {
    byte[] hash = new byte[20];
    random.nextBytes(hash);
    Address recipient = SegwitAddress.fromHash(BitcoinNetwork.REGTEST, hash);
    recipients.add(ScriptBuilder.createOutputScript(recipient));
    SendRequest request = Chains.request(recipient, amount, rate().satPerKvB());
    request.tx.setVersion(network.isCore && oneIn(12) ? 3 : 1);
    return request;
  }

  void pay() throws Exception {
    SendRequest request = request((long) Math.pow(10, random.nextDouble(3, oneIn(6) ? 6.5 : 5)));
    request.recipientsPayFees = oneIn(10);
    request.emptyWallet = oneIn(150);
    if (oneIn(10)) {
      request.allowUnconfirmed();
    }
    send("payment", () -> picker().prepare(wallet, request));
  }

  /** Pays the wallet itself, much or in many parts, which makes families and then joins them. */
  void payItself() throws Exception {
    SendRequest request = request(1_000);
    long balance = wallet.getBalance(picker().selector(wallet, FeeRate.ZERO)).value;
    int parts = random.nextInt(2, 14);
    long each = balance / (oneIn(4) ? parts + 1 : 4 * parts);
    for (int i = 0; i < parts; i++) {
      request.tx.addOutput(Coin.valueOf(Math.max(1_000, each - i)), wallet.freshReceiveAddress());
    }
    send("fan-out", () -> picker().prepare(wallet, request));
  }

  /** Makes payments that each spend the change of the one before. */
  void chain() throws Exception {
    CoinPicker newest = picker().toBuilder().algorithm("lifo").preferConfirmed(false).build();
    for (int links = random.nextInt(5, 28); links > 0; links--) {
      SendRequest request = request(1_000);
      request.tx.setVersion(1);
      send("link", () -> newest.prepare(wallet, request));
    }
  }

  /** Returns the wallet's pending transactions in an order that does not depend on their ids. */
  List<Transaction> pending() {
    return ImmutableList.sortedCopyOf(
        Comparator.comparing(Transaction::getOutputSum), wallet.getPendingTransactions());
  }

  void replace() throws Exception {
    // Mostly one without children, since the others are mostly refused.
    boolean childless = !oneIn(4);
    List<Transaction> choices =
        pending().stream().filter(tx -> !childless || !tx.isAnyOutputSpent()).toList();
    if (choices.isEmpty()) {
      return;
    }
    Transaction original = any(choices);
    boolean cancel = oneIn(3);
    boolean recipientsPay = !cancel && oneIn(5);
    FeeRate rate = FeeRate.ofSatPerKvB(random.nextLong(1_000, 90_000));
    Transaction tx =
        send(
            cancel ? "cancel" : "bump",
            () -> {
              PreparedSend send =
                  cancel
                      ? picker().cancel(wallet, original, rate)
                      : picker().bumpFee(wallet, original, rate);
              send.request().recipientsPayFees = recipientsPay;
              return send;
            });
    if (tx != null) {
      replaced.add(TestNetwork.copy(original));
      assertFalse(
          NodeMempool.of(network).has(original)
              || wallet.getPendingTransactions().contains(original));
      if (!recipientsPay) {
        assertEquals(cancel ? Set.of() : payments(original), payments(tx));
      }
    }
  }

  private Set<Payment> payments(Transaction tx) {
    return tx.getOutputs().stream()
        .filter(output -> !output.isMine(wallet))
        .map(output -> Payment.of(output.getScriptBytes(), output.getValue()))
        .collect(Collectors.toSet());
  }

  void speedUp() throws Exception {
    NodeMempool mempool = NodeMempool.of(network);
    List<Transaction> choices = pending().stream().filter(mempool::has).toList();
    if (!choices.isEmpty()) {
      Transaction parent = any(choices);
      Coin fee = Coin.valueOf(mempool.get(parent).fee());
      send(
          "speed-up",
          () ->
              picker()
                  .speedUp(
                      wallet, parent, FeeRate.ofSatPerKvB(random.nextLong(10_000, 60_000)), fee),
          parent);
    }
  }

  void consolidate() throws Exception {
    send(
        "consolidation",
        () ->
            picker()
                .consolidate(
                    wallet,
                    FeeRate.ofSatPerKvB(random.nextLong(1_000, 4_000)),
                    Coin.valueOf(random.nextLong(300, 5_000))));
  }

  /** Holds a payment or, if one is held, sends that. */
  void hold() throws Exception {
    if (held.isEmpty()) {
      PreparedSend send = picker().prepare(wallet, request(random.nextLong(1_000, 50_000)));
      try {
        held.put(send, send.hold(Duration.ofHours(1)));
      } catch (InsufficientMoneyException | Wallet.TransactionCompletionException refused) {
        outcomes.add("refused");
      }
      return;
    }
    PreparedSend send = Iterables.getOnlyElement(held.keySet());
    Plan plan = held.remove(send);
    Transaction tx = send("held", () -> send);
    assertTrue(
        tx == null
            || (plan.inputs().equals(send.plan().inputs()) && plan.fee().equals(tx.getFee())));
    send.release();
  }

  void freeze() {
    List<TransactionOutput> coins =
        ImmutableList.sortedCopyOf(
            Comparator.comparing(TransactionOutput::getValue), wallet.getUnspents());
    if (frozen.size() > 2) {
      WalletSettings.of(wallet).unfreeze(frozen);
      frozen.clear();
    } else if (!coins.isEmpty()) {
      frozen.add(any(coins).getOutPointFor());
      WalletSettings.of(wallet).freeze(frozen);
    }
  }

  void restart() throws Exception {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    wallet.saveToFileStream(file);
    network.stop(wallet);
    held.clear();
    wallet =
        network.start(
            () ->
                Wallet.loadFromFileStream(
                    new ByteArrayInputStream(file.toByteArray()),
                    factory,
                    false,
                    false,
                    new WalletSettings()));
    outcomes.add("restart");
  }

  /** Sends and has the node judge; returns null if the library refuses. */
  private Transaction send(String kind, Supplier<PreparedSend> prepare, Transaction... paidFor)
      throws Exception {
    PreparedSend send;
    Plan plan;
    try {
      send = prepare.get();
      plan = send.preview();
    } catch (InsufficientMoneyException | Wallet.TransactionCompletionException refusal) {
      assertNotNull(refusal.getMessage());
      outcomes.add("refused");
      return null;
    }
    NodeMempool before = NodeMempool.of(network);
    // What a stranger's replacement has pushed out is still pending in the wallet, which then errs
    // on the high side.
    boolean agree =
        wallet.getPendingTransactions().stream().allMatch(tx -> before.has(tx) && tx.isPending());
    Transaction tx = wallet.sendCoinsOffline(send.request());
    network.submit(tx);
    NodeMempool after = NodeMempool.of(network);
    assertEquals(plan.inputs(), send.plan().inputs());
    assertEquals(plan.fee().value, after.get(tx).fee());
    checkGuards(tx);
    judge.check(plan, send.request(), before, after, agree && !kind.equals("held"), paidFor);
    outcomes.addAll(List.of("sent", kind));
    outcomes.add("version 3", tx.getVersion() == 3 ? 1 : 0);
    outcomes.add(
        "past a chain limit",
        plan.leftOut().stream().anyMatch(out -> out.reason() == LeftOut.Reason.CHAIN_LIMIT)
            ? 1
            : 0);
    outcomes.add("in a cluster of over 25", after.cluster(tx).size() > 25 ? 1 : 0);
    outcomes.add("in a cluster of 64", after.cluster(tx).size() == 64 ? 1 : 0);
    return tx;
  }

  private void checkGuards(Transaction tx) {
    assertTrue(tx.getFee().value <= MAX_FEE);
    for (TransactionInput input : tx.getInputs()) {
      assertFalse(frozen.contains(input.getOutpoint()));
      assertNotEquals(
          ScriptBuilder.createOutputScript(excluded), input.getConnectedOutput().getScriptPubKey());
      held.values()
          .forEach(
              plan ->
                  plan.inputs()
                      .forEach(
                          coin ->
                              assertNotEquals(
                                  new TransactionOutPoint(coin.index(), coin.txId()),
                                  input.getOutpoint())));
    }
  }

  /** Mines all that waits, and compares the wallet and its recipients with the node's coins. */
  void end() throws Exception {
    network.mineAll();
    assertEquals(List.of(), pending());
    Set<Script> own =
        wallet.getTransactions(true).stream()
            .flatMap(tx -> tx.getWalletOutputs(wallet).stream())
            .map(TransactionOutput::getScriptPubKey)
            .collect(Collectors.toSet());
    List<JsonObject> coins = network.unspent(own);
    assertEquals(
        coins.stream()
            .map(coin -> coin.get("txid").getAsString() + ":" + coin.get("vout"))
            .collect(Collectors.toSet()),
        wallet.getUnspents().stream()
            .map(coin -> coin.getOutPointFor().toString())
            .collect(Collectors.toSet()));
    assertEquals(
        coins.stream()
            .map(coin -> Coin.ofBtc(coin.get("amount").getAsBigDecimal()))
            .reduce(Coin.ZERO, Coin::add),
        wallet.getBalance(Wallet.BalanceType.ESTIMATED));
    List<String> paid =
        network.unspent(recipients).stream()
            .map(coin -> coin.get("scriptPubKey").getAsString())
            .toList();
    assertEquals(Set.copyOf(paid).size(), paid.size(), "nobody is paid twice");
    network.stop(wallet);
  }
}
