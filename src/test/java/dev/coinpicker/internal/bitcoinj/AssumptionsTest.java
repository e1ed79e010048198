package dev.coinpicker.internal.bitcoinj;

import static dev.coinpicker.testing.Txs.stripped;
import static dev.coinpicker.testing.Txs.wire;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.SettingsException;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.testing.TestWallet;
import dev.coinpicker.testing.WalletKind;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.KeyChainGroup;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;

/** Pins what the smaller classes of this package assume of bitcoinj. */
class AssumptionsTest {
  private final TestWallet w = TestWallet.with(100_000);

  /** Returns a selector of all coins, which logs what each {@link Answer} learns. */
  private static CoinSelector logging(List<String> log) {
    return (target, coins) ->
        new Answer(coins) {
          @Override
          protected List<TransactionOutput> send(int totalReads) {
            log.add(isByFeeLoop(totalReads) ? "round" : "coins");
            return coins;
          }

          @Override
          protected void built() {
            log.add("built");
          }
        };
  }

  @Test
  void aSendReadsTheCoinsOfAnAnswerAndAQueryDoesNot() throws Exception {
    List<String> log = new ArrayList<>();
    w.wallet.getBalance(logging(log));
    assertEquals(List.of(), log);
    for (SendRequest request : List.of(w.sweep(), w.pay(50_000))) {
      request.coinSelector = logging(log);
      w.wallet.completeTx(request);
    }
    assertEquals(List.of("round", "round", "round", "built"), log);
  }

  @Test
  void workRunsUnderTheWalletsLock() {
    var wallet =
        new Wallet(BitcoinNetwork.REGTEST, KeyChainGroup.createBasic(BitcoinNetwork.REGTEST)) {
          boolean isLocked() {
            return lock.isHeldByCurrentThread();
          }
        };
    assertFalse(wallet.isLocked());
    assertTrue(WalletLock.holding(wallet, wallet::isLocked));
  }

  @Test
  void aTagOutlastsAStockLoadAndIsReadOnce() throws Exception {
    new Tag("test").write(w.wallet, new byte[] {7});
    Wallet loaded = WalletKind.PLAIN.restart(WalletKind.PLAIN.restart(w)).wallet;
    Tag tag = new Tag("test");
    assertArrayEquals(new byte[] {7}, tag.readIfChanged(loaded).orElseThrow());
    assertEquals(Optional.empty(), tag.readIfChanged(loaded));
  }

  @Test
  void onlyAWalletKeepsAnExtensionsId() throws Exception {
    WalletSettings unused = new WalletSettings();
    Wallet.loadFromFileStream(new ByteArrayInputStream(w.save()), unused);
    assertThrows(SettingsException.class, () -> unused.set("max-inputs", "3"));
    WalletSettings added = new WalletSettings();
    w.wallet.addExtension(added);
    added.set("max-inputs", "3");
    assertEquals(added.values(), WalletSettings.of(WalletKind.FACTORY.restart(w).wallet).values());
  }

  @Test
  void signaturesVerifyOnlyForWhatWasSigned() throws Exception {
    TransactionOutput legacy = w.fundLegacy(100_000).get(0);
    Transaction tx = w.wallet.sendCoinsOffline(w.pay(150_000));
    Map<Integer, TransactionOutput> coins =
        Map.of(0, tx.getInput(0).getConnectedOutput(), 1, tx.getInput(1).getConnectedOutput());
    assertTrue(coins.containsValue(legacy));
    assertTrue(Signatures.verify(wire(tx), coins));
    assertFalse(Signatures.verify(stripped(tx), coins));
    Transaction changed = wire(tx);
    changed.addOutput(Coin.valueOf(1_000), w.stranger());
    coins.forEach(
        (position, coin) -> assertFalse(Signatures.verify(changed, Map.of(position, coin))));
  }

  @Test
  void neitherStockNorOurWalletOverridesKeysOrAddresses() {
    for (Wallet wallet : List.of(w.wallet, WalletKind.FACTORY.with().wallet)) {
      assertFalse(Overrides.of(wallet).keys || Overrides.of(wallet).addresses);
    }
  }
}
