package dev.coinpicker.regtest;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.algorithm.Goal;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.base.SegwitAddress;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.DeterministicKeyChain;
import org.bitcoinj.wallet.DeterministicSeed;
import org.bitcoinj.wallet.KeyChainGroup;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletProtobufSerializer;
import org.bitcoinj.wallet.WalletTransaction;

/** One wallet and its world: what all the events of a life share. */
final class Life {
  static final long MAX_FEE = 1_500_000;

  final TestNetwork network;
  final SplittableRandom random;
  final Multiset<String> outcomes;
  final boolean plain;
  final WalletProtobufSerializer.WalletFactory factory;
  final Ledger ledger = new Ledger(this);
  final Partner partner;
  final Address excluded;
  final Set<TransactionOutPoint> frozen = new HashSet<>();

  /** The height of the last block before the wallet was made. */
  final int birth;

  Wallet wallet;

  /** How often it has forgotten its transactions. */
  int replays;

  /** No reorganisation undoes this block or an earlier one. */
  int firmHeight;

  private final List<String> journal = new ArrayList<>();
  private Blocks blocks;

  Life(TestNetwork network, SplittableRandom random, Multiset<String> outcomes) throws Exception {
    this.network = network;
    this.random = random;
    this.outcomes = outcomes;
    plain = random.nextBoolean();
    factory =
        plain
            ? WalletProtobufSerializer.WalletFactory.DEFAULT
            : CoinPicker.builder().build().walletFactory();
    ScriptType type = oneIn(5) ? ScriptType.P2PKH : ScriptType.P2WPKH;
    DeterministicSeed seed = DeterministicSeed.ofEntropy(bytes(16), "");
    birth = network.height();
    wallet = network.start(() -> fromSeed(seed, type));
    partner = new Partner(this);
    excluded = wallet.freshReceiveAddress();
    setGuards();
    note(plain ? "a plain wallet" : "a factory wallet");
  }

  Wallet fromSeed(DeterministicSeed seed, ScriptType type) {
    return factory.create(
        BitcoinNetwork.REGTEST,
        KeyChainGroup.builder(BitcoinNetwork.REGTEST)
            .lookaheadSize(2)
            .addChain(DeterministicKeyChain.builder().seed(seed).outputScriptType(type).build())
            .build());
  }

  void setGuards() {
    WalletSettings settings = WalletSettings.of(wallet);
    settings.set("excluded-addresses", excluded.toString());
    settings.set("max-fee", MAX_FEE + " sat");
    settings.freeze(frozen);
  }

  boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }

  <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  byte[] bytes(int count) {
    byte[] bytes = new byte[count];
    random.nextBytes(bytes);
    return bytes;
  }

  /** Returns a payment to an address that is to be paid only this once. */
  Payment payment(long amount) {
    return Payment.of(
        SegwitAddress.fromHash(BitcoinNetwork.REGTEST, bytes(20)), Coin.valueOf(amount));
  }

  FeeRate rate() {
    return FeeRate.ofSatPerKvB(
        oneIn(3) ? random.nextLong(1_000, 3_000) : random.nextLong(1_000, 40_000));
  }

  SendRequest request(List<Payment> payments) {
    SendRequest request = SendRequest.forTx(new Transaction());
    payments.forEach(
        payment ->
            request.tx.addOutput(
                new TransactionOutput(request.tx, payment.amount(), payment.script())));
    request.feePerKb = Coin.valueOf(rate().satPerKvB());
    request.tx.setVersion(network.isCore && oneIn(12) ? 3 : 1);
    return request;
  }

  CoinPicker picker() {
    return CoinPicker.builder()
        .algorithm(oneIn(4) ? "auto" : any(CoinPicker.algorithms()))
        .seed(random.nextLong())
        .searchBudget(5_000)
        .goal(any(List.of(Goal.values())))
        .preferConfirmed(!oneIn(3))
        .groupByAddress(oneIn(8))
        .antiFeeSniping(oneIn(4))
        .targetCoins(oneIn(4) ? random.nextInt(2, 60) : 0)
        .replaceable(!network.isCore || oneIn(2))
        .build();
  }

  /** Returns the wallet's pending transactions in an order that does not depend on their ids. */
  List<Transaction> pending() {
    return ImmutableList.sortedCopyOf(
        Comparator.comparing(Transaction::getOutputSum), wallet.getPendingTransactions());
  }

  /** Returns its coins, the smallest first. */
  List<TransactionOutput> coins() {
    return ImmutableList.sortedCopyOf(
        Comparator.comparing(TransactionOutput::getValue), wallet.getUnspents());
  }

  boolean isPending(Transaction tx) {
    return wallet.getTransactionPool(WalletTransaction.Pool.PENDING).containsKey(tx.getTxId());
  }

  /** Gives the wallet a pending transaction as a peer does. */
  void receive(Transaction tx) {
    Transaction copy = TestNetwork.copy(tx);
    copy.getConfidence().maybeSetSourceToNetwork();
    // Or the wallet would not see a payment that signals replacement.
    wallet.setAcceptRiskyTransactions(true);
    wallet.receivePending(copy, null);
  }

  /** Returns the node's blocks since the wallet was made. */
  Blocks blocks() throws Exception {
    if (blocks == null || !blocks.tip.equals(network.tip())) {
      blocks = new Blocks(network.tip(), network.blocksAbove(birth), ledger);
    }
    return blocks;
  }

  /** Returns a confirmed coin of a stranger's, for which blocks may have to be mined. */
  TransactionOutput strangersCoin() throws Exception {
    int before = network.height();
    TransactionOutput coin = network.strangersCoin();
    firmHeight = network.height() > before ? network.height() : firmHeight;
    return coin;
  }

  /** Counts something that has happened, and keeps it for the report of a failure. */
  void note(String outcome, Transaction... txs) {
    outcomes.add(outcome);
    journal.add(outcome + Arrays.stream(txs).map(Life::describe).collect(Collectors.joining()));
  }

  private static String describe(Transaction tx) {
    return " "
        + brief(tx.getTxId())
        + " from "
        + Lists.transform(Ledger.inputs(tx), coin -> brief(coin.hash()) + ":" + coin.index())
        + " to "
        + Lists.transform(tx.getOutputs(), TransactionOutput::getValue);
  }

  private static String brief(Sha256Hash id) {
    return id.toString().substring(0, 6);
  }

  String story() {
    return String.join("\n", journal);
  }
}
