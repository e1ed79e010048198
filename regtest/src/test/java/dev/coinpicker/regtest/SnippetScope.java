package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import java.io.File;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionBroadcast;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.kits.WalletAppKit;
import org.bitcoinj.wallet.KeyChainGroup;
import org.bitcoinj.wallet.KeyChainGroupStructure;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletTransaction;

/** The names that a fragment in the manual may use, on a fresh wallet and an embedded chain. */
public abstract class SnippetScope {
  protected final BitcoinNetwork network = BitcoinNetwork.REGTEST;
  protected final Properties properties = new Properties();
  protected final CoinPicker picker = CoinPicker.builder().replaceable(true).build();
  protected final FeeRate rate = FeeRate.ofSatPerVb(20);
  protected final Address alice = new ECKey().toAddress(ScriptType.P2WPKH, network);
  protected final Address bob = new ECKey().toAddress(ScriptType.P2WPKH, network);
  protected final Coin amount = Coin.valueOf(50_000);
  protected final List<Payment> payments = List.of(Payment.of(bob, amount));

  /** A factory wallet with a broadcaster and confirmed coins, from 5,000 sat to 1 BTC. */
  protected Wallet wallet;

  /** Pays {@link #amount} to {@link #alice} at 10 sat/vB. */
  protected SendRequest request;

  /** The wallet's largest coin. */
  protected TransactionOutput output;

  /** Its two largest. */
  protected List<TransactionOutPoint> outPoints;

  /** A replaceable payment of the wallet, with change, at 2 sat/vB. */
  protected Transaction pendingTx;

  /** Somebody's pending payment to the wallet, at 2 sat/vB. */
  protected Transaction incomingTx;

  protected Coin itsFee;

  /** Somebody else's wallet. */
  protected Wallet theirWallet;

  /** An unspent P2WPKH coin of theirs, of 30,000 sat. */
  protected TransactionOutput theirCoin;

  /** The wallet, saved. */
  protected File file;

  /** The {@link #properties}, saved. */
  protected Path settingsFile;

  /** Not started. */
  protected WalletAppKit kit;

  protected abstract void fragment() throws Exception;

  static KeyChainGroup keys() {
    return KeyChainGroup.builder(BitcoinNetwork.REGTEST)
        .lookaheadSize(5)
        .fromRandom(ScriptType.P2WPKH)
        .build();
  }

  /** Returns a transaction as another program would get it. */
  static Transaction copy(Transaction tx) {
    return Transaction.read(ByteBuffer.wrap(tx.serialize()));
  }

  /**
   * Runs the fragment, and returns what it committed. The chain takes all that was not given up.
   */
  final List<Transaction> run(Path folder) throws Exception {
    try (Chain chain = new EmbeddedChain(() -> picker.walletFactory().create(network, keys()))) {
      setUp(chain, folder);
      Set<Transaction> before = wallet.getTransactions(true);
      Set<Transaction> sent = new LinkedHashSet<>();
      wallet.setTransactionBroadcaster(
          tx -> {
            if (!before.contains(tx) && sent.add(tx)) {
              assertDoesNotThrow(() -> chain.submit(tx));
            }
            return TransactionBroadcast.createMockBroadcast(tx, new CompletableFuture<>());
          });
      fragment();
      for (Transaction offline : wallet.getTransactions(true)) {
        if (!before.contains(offline) && sent.add(offline) && offline.isPending()) {
          chain.submit(offline);
        }
      }
      chain.mine();
      assertEquals(List.of(), List.copyOf(wallet.getPendingTransactions()), "still pending");
      return List.copyOf(sent);
    }
  }

  private void setUp(Chain chain, Path folder) throws Exception {
    wallet = chain.wallet();
    theirWallet = new Wallet(network, keys());
    List<Payment> deposits = new ArrayList<>();
    deposits.add(Payment.of(theirWallet.freshReceiveAddress(), Coin.valueOf(30_000)));
    deposits.add(Payment.of(theirWallet.freshReceiveAddress(), Coin.CENT));
    for (long value :
        new long[] {
          5_000,
          6_000,
          7_000,
          8_000,
          9_000,
          200_000,
          300_000,
          1_000_000,
          5_000_000,
          20_000_000,
          100_000_000
        }) {
      deposits.add(Payment.of(wallet.freshReceiveAddress(), Coin.valueOf(value)));
    }
    chain.fund(deposits);
    List<TransactionOutput> coins = new ArrayList<>(wallet.getUnspents());
    coins.sort(Comparator.comparing(TransactionOutput::getValue).reversed());
    output = coins.get(0);
    outPoints = List.of(output.getOutPointFor(), coins.get(1).getOutPointFor());

    Transaction funding = copy(output.getParentTransaction());
    theirWallet.addWalletTransaction(
        new WalletTransaction(WalletTransaction.Pool.UNSPENT, funding));
    theirCoin = funding.getOutput(0);
    Transaction theirs =
        theirWallet.sendCoinsOffline(Chains.request(wallet.freshReceiveAddress(), 400_000, 2_000));
    itsFee = chain.submit(theirs).fee();
    wallet.receivePending(copy(theirs), null);
    incomingTx = wallet.getTransaction(theirs.getTxId());

    SendRequest earlier = Chains.request(alice, 2_000_000, 2_000);
    picker.toBuilder()
        .spendOnly(List.of(coins.get(2).getOutPointFor()))
        .build()
        .prepare(wallet, earlier);
    pendingTx = wallet.sendCoinsOffline(earlier);
    chain.submit(pendingTx);

    request = Chains.request(alice, amount.value, 10_000);
    file = folder.resolve("saved.wallet").toFile();
    wallet.saveToFile(file);
    properties.setProperty("coinselection.algorithm", "auto");
    settingsFile =
        Files.writeString(folder.resolve("wallet.properties"), "coinselection.algorithm=auto\n");
    kit =
        new WalletAppKit(
            network, ScriptType.P2WPKH, KeyChainGroupStructure.BIP43, folder.toFile(), "kit");
  }
}
