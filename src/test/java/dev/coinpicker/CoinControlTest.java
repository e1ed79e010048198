package dev.coinpicker;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.collect.Lists;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.TestWallet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.junit.jupiter.api.Test;

class CoinControlTest {
  private static final FeeRate LOW = FeeRate.ofSatPerVb(2);

  @EveryAlgorithm
  void consolidationMergesTheSmallestCoinsThatItsBudgetPaysFor(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(repeat(30, 10_000, 100, 900_000));
    WalletSettings.of(w.wallet).freeze(w.fund(5_000).get(0).getOutPointFor());
    w.chain(1, 6_000);
    PreparedSend merge = using(algorithm).build().consolidate(w.wallet, LOW, Coin.valueOf(1_500));
    Transaction tx = w.send(merge);
    assertEquals(Collections.nCopies(10, 10_000L), values(merge.plan()));
    assertEquals(2 * (42 + 680), tx.getFee().value);
    assertEquals(tx.getFee(), merge.plan().consolidationFee());
    assertEquals(9 * 680 - tx.getFee().value, merge.plan().saving().value);
    assertEquals(List.of(), w.paid(tx));
  }

  @Test
  void consolidationThatSavesNothingIsRefused() {
    TestWallet w = TestWallet.with(repeat(30, 10_000));
    CoinPicker picker = using("fifo").build();
    assertThrows(
        UnsupportedRequestException.class,
        picker.consolidate(w.wallet, FeeRate.ofSatPerVb(10), Coin.COIN)::preview);
    assertThrows(
        UnsupportedRequestException.class,
        picker.consolidate(w.wallet, LOW, Coin.valueOf(300))::preview);
    PreparedSend away = picker.consolidate(w.wallet, LOW, Coin.COIN);
    away.request().changeAddress = w.stranger();
    assertThrows(UnsupportedRequestException.class, away::preview);
  }

  @Test
  void consolidationKeepsTheLimitsAndTypesApart() throws Exception {
    TestWallet w = TestWallet.with(repeat(700, 10_000));
    w.fundLegacy(repeat(5, 9_000));
    assertEquals(
        12,
        using("fifo")
            .maxInputs(12)
            .build()
            .consolidate(w.wallet, LOW, Coin.COIN)
            .preview()
            .inputs()
            .size());
    assertEquals(
        Collections.nCopies(670, 10_000L),
        values(
            using("fifo")
                .avoidMixedTypes(true)
                .build()
                .consolidate(w.wallet, LOW, Coin.COIN)
                .preview()));
  }

  @EveryAlgorithm
  void onlyTheNamedCoinsAreSpent(String algorithm) throws Exception {
    TestWallet w = new TestWallet();
    List<TransactionOutput> coins = w.fund(20_000, 30_000, 900_000);
    CoinPicker picker =
        using(algorithm)
            .groupByAddress(true)
            .spendOnly(Lists.transform(coins.subList(0, 2), TransactionOutput::getOutPointFor))
            .build();
    assertEquals(List.of(20_000L, 30_000L), values(w.complete(picker, w.pay(10_000))));
    assertEquals(List.of(20_000L, 30_000L), values(w.complete(picker, w.sweep())));
    assertEquals(
        Map.of(LeftOut.Reason.NOT_NAMED, Coin.valueOf(900_000)),
        w.refused(UnavailableMoneyException.class, picker, w.pay(60_000)).unavailable());
  }

  @Test
  void namedCoinsCanBeConsolidated() throws Exception {
    TestWallet w = TestWallet.with(repeat(5, 3_000));
    CoinPicker picker =
        using("fifo")
            .spendOnly(
                Lists.transform(w.fund(repeat(10, 20_000)), TransactionOutput::getOutPointFor))
            .build();
    assertEquals(
        Collections.nCopies(10, 20_000L),
        values(picker.consolidate(w.wallet, LOW, Coin.COIN).preview()));
  }
}
