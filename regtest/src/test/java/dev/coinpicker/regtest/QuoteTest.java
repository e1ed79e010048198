package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.WalletSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionBroadcast;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.crypto.AesKey;
import org.bitcoinj.crypto.KeyCrypterScrypt;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's fee quote, on an encrypted wallet. */
class QuoteTest {
  private static Recipe recipe;

  private final CoinPicker picker = CoinPicker.builder().build();
  private final KeyCrypterScrypt crypter = new KeyCrypterScrypt(2);
  private final AesKey key = crypter.deriveKey("right");
  private Chain chain;
  private Wallet wallet;
  private TransactionOutPoint planned;
  private Object quote;
  private Coin shown;

  @BeforeAll
  static void compile(@TempDir Path folder) throws Exception {
    recipe = Recipe.compile("Quote", folder);
  }

  @BeforeEach
  void openTheScreen() throws Exception {
    chain =
        new EmbeddedChain(
            () -> picker.walletFactory().create(BitcoinNetwork.REGTEST, SnippetScope.keys()));
    wallet = chain.wallet();
    wallet.setTransactionBroadcaster(
        tx -> TransactionBroadcast.createMockBroadcast(tx, new CompletableFuture<>()));
    chain.fund(ScriptType.P2WPKH, 1_000_000);
    planned = wallet.getUnspents().get(0).getOutPointFor();
    wallet.encrypt(crypter, key);
    quote = recipe.create(picker, wallet, Chains.request(50_000));
    shown = (Coin) recipe.call(quote, "fee");

    chain.fund(ScriptType.P2WPKH, 51_100);
    assertNotEquals(shown, picker.preview(wallet, Chains.request(50_000)).fee());
  }

  private Coin paid() throws Exception {
    Transaction tx = (Transaction) ((Optional<?>) recipe.call(quote, "send", key)).orElseThrow();
    return chain.submit(tx).fee();
  }

  @Test
  void paysTheFeeShownAlthoughABetterCoinHasArrived() throws Exception {
    assertEquals(shown, paid());
    assertEquals(List.of(), picker.holds(wallet));
  }

  @Test
  void outlastsAWrongPassword() throws Exception {
    assertThrows(
        Wallet.BadWalletEncryptionKeyException.class,
        () -> recipe.call(quote, "send", crypter.deriveKey("wrong")));
    assertEquals(shown, paid());
  }

  @Test
  void asksAgainIfTheFeeHasToChange() throws Exception {
    WalletSettings.of(wallet).freeze(planned);
    assertEquals(Optional.empty(), recipe.call(quote, "send", key));
    assertEquals(0, wallet.getPendingTransactions().size());
    assertEquals(recipe.call(quote, "fee"), paid());
  }

  @Test
  void secondTapPaysNothing() throws Exception {
    chain.fund(ScriptType.P2WPKH, 1_000_000);
    paid();
    assertThrows(RuntimeException.class, this::paid);
    assertEquals(1, wallet.getPendingTransactions().size());
    assertEquals(List.of(), picker.holds(wallet));
  }

  @Test
  void cancellingFreesTheCoins() throws Exception {
    assertEquals(1, picker.holds(wallet).size());
    recipe.call(quote, "cancel");
    assertEquals(List.of(), picker.holds(wallet));
  }
}
