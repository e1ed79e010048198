package dev.coinpicker;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.coinpicker.testing.TestWallet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;

/** A factory wallet remembers which scripts it can sign for, but only for as long as it can. */
class SignableCoinsTest {
  private final CoinPicker picker = CoinPicker.builder().build();
  private final ECKey key = new ECKey();

  @Test
  void followsKeysAsTheyAreRemovedAndImported() {
    TestWallet w = TestWallet.dropIn(picker);
    w.wallet.importKey(key);
    fund(w);
    assertEquals(300_000, spendable(w));
    w.wallet.removeKey(key);
    assertEquals(100_000, spendable(w));
    w.wallet.importKey(key);
    assertEquals(300_000, spendable(w));
  }

  @Test
  void followsASubclassThatWithdrawsAKey() {
    List<ECKey> supplied = new ArrayList<>(List.of(key));
    TestWallet w =
        new TestWallet(
            BitcoinNetwork.REGTEST,
            (network, keys) ->
                new CoinPickerWallet(network, keys, picker) {
                  @Override
                  public ECKey findKeyFromPubKeyHash(byte[] hash, ScriptType type) {
                    return supplied.stream()
                        .filter(known -> Arrays.equals(known.getPubKeyHash(), hash))
                        .findAny()
                        .orElseGet(() -> super.findKeyFromPubKeyHash(hash, type));
                  }
                });
    fund(w);
    assertEquals(300_000, spendable(w));
    supplied.clear();
    assertEquals(100_000, spendable(w));
  }

  private void fund(TestWallet w) {
    w.fund(100_000);
    w.fund(key.toAddress(ScriptType.P2WPKH, w.wallet.network()), 1, 200_000);
  }

  private static long spendable(TestWallet w) {
    return w.wallet.getBalance(Wallet.BalanceType.AVAILABLE_SPENDABLE).value;
  }
}
