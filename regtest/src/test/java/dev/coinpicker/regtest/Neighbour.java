package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.CoinPickerWallet;
import dev.coinpicker.model.Payment;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.utils.Threading;
import org.bitcoinj.wallet.KeyChainGroup;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletProtobufSerializer;
import org.bitcoinj.wallet.WalletTransaction;

/** Another wallet in the same process, which shares the confidence of what it is paid by. */
final class Neighbour {
  private final Life life;
  private final Sender sender;
  private final Amendments amendments;
  private WalletProtobufSerializer.WalletFactory factory;
  private Wallet wallet;
  private Script script;

  Neighbour(Life life, Sender sender, Amendments amendments) {
    this.life = life;
    this.sender = sender;
    this.amendments = amendments;
  }

  /** A new one is paid, hears of each version, and restarts. */
  void isPaid() throws Exception {
    leave();
    ECKey key = ECKey.fromPrivate(life.bytes(32));
    script = ScriptBuilder.createP2WPKHOutputScript(key);
    factory =
        life.oneIn(2)
            ? WalletProtobufSerializer.WalletFactory.DEFAULT
            : CoinPicker.builder().build().walletFactory();
    wallet =
        factory.create(BitcoinNetwork.REGTEST, KeyChainGroup.createBasic(BitcoinNetwork.REGTEST));
    wallet.importKey(key);
    life.network.join(wallet);
    List<Payment> payments = List.of(Payment.of(script.program(), Coin.valueOf(20_000)));
    Order order =
        new Order(
                "payment to a neighbour",
                () -> life.picker().prepare(life.wallet, life.request(payments)))
            .paying(payments);
    for (int versions = life.random.nextInt(2, 4); versions > 0; versions--) {
      Optional<Ledger.Version> sent = sender.send(order, Sender.Way.AT_ONCE);
      if (sent.isEmpty()) {
        break;
      }
      wallet.setAcceptRiskyTransactions(true);
      wallet.receivePending(TestNetwork.copy(sent.get().tx()), null);
      Threading.waitForUserCode();
      order = amendments.replacement(sent.get().tx());
    }
    check();
    if (life.oneIn(2)) {
      restart();
    }
  }

  /** Saves and loads it, in whichever process is the current one. */
  void restart() throws Exception {
    if (wallet != null) {
      life.network.stop(wallet);
      wallet =
          Wallet.loadFromFileStream(
              new ByteArrayInputStream(Restarts.save(wallet)), factory, false, false);
      life.network.join(wallet);
      life.note("neighbour restarted");
    }
  }

  /** Both wallets can join a {@code PeerGroup}, and the neighbour has what the blocks give it. */
  void check() throws Exception {
    if (wallet == null) {
      return;
    }
    Blocks blocks = life.blocks();
    // What a block rules out, bitcoinj itself marks as dead for all wallets. A plain one that has
    // not seen the winner is then stuck, as it is beside any stock wallet.
    if (isPlain() && !wallet.getPendingTransactions().stream().allMatch(blocks::canConfirm)) {
      leave();
      return;
    }
    assertEquals(Set.copyOf(wallet.getPendingTransactions()), Audit.rebroadcast(wallet));
    assertEquals(Set.copyOf(life.pending()), Audit.rebroadcast(life.wallet));
    assertEquals(
        life.ledger.all().stream()
            .filter(tx -> blocks.has(tx) && life.ledger.recipients(tx).anyMatch(script::equals))
            .map(Transaction::getTxId)
            .collect(Collectors.toSet()),
        wallet.getTransactionPool(WalletTransaction.Pool.UNSPENT).keySet());
  }

  boolean isPlain() {
    return !(wallet instanceof CoinPickerWallet);
  }

  void leave() {
    if (wallet != null) {
      life.network.stop(wallet);
      wallet = null;
    }
  }
}
