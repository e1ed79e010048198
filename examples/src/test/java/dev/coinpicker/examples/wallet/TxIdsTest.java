package dev.coinpicker.examples.wallet;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.WalletSettings;
import dev.coinpicker.examples.common.OfflineWallet;
import java.util.Locale;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class TxIdsTest {
  private OfflineWallet wallet;
  private Transaction tx;
  private String id;

  @BeforeEach
  void receive() {
    Context.propagate(new Context());
    wallet = new OfflineWallet();
    tx = wallet.receive(wallet.freshReceiveAddress(), 1, 5_000, 6_000);
    id = tx.getTxId().toString();
  }

  private static void assertRefused(String cause, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(cause), message);
  }

  /** Returns the id with one digit changed. */
  private String differingAt(int index) {
    return id.substring(0, index) + (id.charAt(index) == '0' ? '1' : '0') + id.substring(index + 1);
  }

  @Test
  void theStartOfAnIdServesInEitherCase() {
    assertEquals(tx, TxIds.transaction(id, wallet));
    assertEquals(tx, TxIds.transaction(id.substring(0, 4).toUpperCase(Locale.ROOT), wallet));
    assertEquals(
        id + ":0, " + id + ":1",
        TxIds.expandKnown(id.substring(0, 5) + ":0, " + id + ":1", wallet));
  }

  @Test
  void aShortOrUnknownStartNamesNothing() {
    assertRefused("at least the first 4", () -> TxIds.transaction(id.substring(0, 3), wallet));
    String unknown = differingAt(0).substring(0, 8) + ":0";
    assertRefused("not a transaction of this wallet", () -> TxIds.expandKnown(unknown, wallet));
    assertEquals(unknown, TxIds.expand(unknown, wallet));
    assertEquals(id.substring(0, 3) + ":0", TxIds.expand(id.substring(0, 3) + ":0", wallet));
  }

  @Test
  void aStartThatTwoIdsShareIsRefusedWithBoth() {
    String twin = differingAt(6);
    WalletSettings.of(wallet).freeze(new TransactionOutPoint(0, Sha256Hash.wrap(twin)));
    assertRefused(twin, () -> TxIds.transaction(id.substring(0, 6), wallet));
    assertRefused(id, () -> TxIds.expand(id.substring(0, 6) + ":1", wallet));
    assertEquals(twin + ":0", TxIds.expand(twin.substring(0, 7) + ":0", wallet));
  }
}
