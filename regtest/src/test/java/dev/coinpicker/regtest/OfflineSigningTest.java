package dev.coinpicker.regtest;

import static org.bitcoinj.base.BitcoinNetwork.REGTEST;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.UnavailableMoneyException;
import dev.coinpicker.model.FeeRate;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionBroadcast;
import org.bitcoinj.core.TransactionBroadcaster;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's watch-only wallet. */
class OfflineSigningTest {
  private static Recipe recipe;

  private final CoinPicker picker = CoinPicker.builder().replaceable(true).build();
  private final List<Coin> approvedFees = new ArrayList<>();
  private final List<Coin> paidFees = new ArrayList<>();
  private Wallet cold;
  private Wallet online;
  private Chain chain;
  private File file;

  @BeforeAll
  static void compile(@TempDir Path folder) throws Exception {
    recipe = Recipe.compile("OfflineSigning", folder);
  }

  @BeforeEach
  void watch(@TempDir Path folder) throws Exception {
    Context.propagate(new Context());
    file = folder.resolve("watching.wallet").toFile();
    cold = Demo.newWallet();
    String accountKey = cold.getWatchingKey().serializePubB58(REGTEST);
    chain =
        new EmbeddedChain(
            () ->
                assertDoesNotThrow(
                    () -> (Wallet) recipe.call(null, "watch", picker, REGTEST, accountKey)));
    chain.fund(ScriptType.P2WPKH, 100_000, 100_000, 100_000);
    online = chain.wallet();
    assertTrue(online.isWatching());
  }

  private void restart() throws Exception {
    Context.propagate(new Context());
    online = Wallet.loadFromFile(file, picker.walletFactory(), false, false);
  }

  private byte[] draft(SendRequest request) throws Exception {
    return (byte[]) recipe.call(null, "draft", picker, online, file, request);
  }

  private Object sign(byte[] draft) throws Exception {
    Predicate<Transaction> user = tx -> approvedFees.add(tx.getFee());
    return recipe.call(null, "sign", cold, draft, user);
  }

  private void signAndPublish(byte[] draft) throws Exception {
    TransactionBroadcaster peers =
        tx -> {
          paidFees.add(assertDoesNotThrow(() -> chain.submit(tx)).fee());
          return TransactionBroadcast.createMockBroadcast(tx, new CompletableFuture<>());
        };
    recipe.call(null, "publish", online, peers, sign(draft));
    assertEquals(approvedFees, paidFees);
  }

  @Test
  void draftsKeepTheirCoinsAcrossRestarts() throws Exception {
    byte[] first = draft(Chains.request(150_000));
    restart();
    byte[] second = draft(Chains.request(60_000));
    restart();
    assertEquals(2, picker.holds(online).size());
    assertThrows(UnavailableMoneyException.class, () -> draft(Chains.request(10_000)));

    signAndPublish(second);
    signAndPublish(first);
    assertEquals(2, paidFees.size());
    assertEquals(List.of(), picker.holds(online));
    assertEquals(
        Coin.valueOf(90_000).subtract(paidFees.get(0)).subtract(paidFees.get(1)),
        online.getBalance());
  }

  @Test
  void bumpTakesTheSameWay() throws Exception {
    signAndPublish(draft(Chains.request(150_000)));
    Transaction stuck = online.getPendingTransactions().iterator().next();
    byte[] bump = draft(picker.bumpFee(online, stuck, FeeRate.ofSatPerVb(30)).request());
    restart();
    signAndPublish(bump);
    assertEquals(Coin.valueOf(150_000).subtract(paidFees.get(1)), online.getBalance());
  }

  @Test
  void signerRefusesAnAlteredParent() throws Exception {
    byte[] draft = draft(Chains.request(60_000));
    draft[draft.length - 1]++;
    assertThrows(IllegalArgumentException.class, () -> sign(draft));
  }
}
