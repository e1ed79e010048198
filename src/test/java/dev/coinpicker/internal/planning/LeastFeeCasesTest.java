package dev.coinpicker.internal.planning;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.FeeCapException;
import dev.coinpicker.Plan;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.TestWallet;
import java.util.Arrays;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.wallet.SendRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LeastFeeCasesTest {
  private static final FeeRate LOW = FeeRate.ofSatPerVb(1);

  private final TestWallet w = new TestWallet();

  private void pending(int inputs, long fee, long... outputs) {
    long last = Arrays.stream(outputs).sum() + fee - 1_000L * (inputs - 1);
    w.commit(w.spending(w.fund(repeat(inputs - 1, 1_000, last)), outputs));
  }

  /** The largest coin has a large parent that pays 3 sat/vB. */
  private SendRequest paymentBesideADearParent() {
    w.fund(75_700, 60_000, 246_800);
    pending(12, 71_040, 166_100, 3_800);
    pending(12, 2_571, 363_300);
    pending(1, 109, 6_900);
    return w.pay(439_793, 40_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "myopic", "coin-grinder", "optimization", "least-waste"})
  void aDearParentIsAvoided(String algorithm) throws Exception {
    Plan plan =
        w.complete(using(algorithm).preferConfirmed(false).build(), paymentBesideADearParent());
    assertEquals(Coin.ZERO, plan.parentFee());
    assertTrue(plan.fee().value <= 40 * (73 + 4 * 68), plan.toString());
  }

  @EveryAlgorithm
  void theOnlyFeeWithinTheCapIsFound(String algorithm) throws Exception {
    SendRequest request = paymentBesideADearParent();
    CoinPicker.Builder picker = using(algorithm).preferConfirmed(false);
    w.refused(FeeCapException.class, picker.maxFee(Coin.valueOf(11_079)).build(), request);
    assertEquals(
        11_080, w.complete(picker.maxFee(Coin.valueOf(11_080)).build(), request).fee().value);
  }

  @EveryAlgorithm
  void aRecipientLiftsNoParentWithoutNeed(String algorithm) throws Exception {
    w.fund(93_100);
    pending(1, 140, 11_200, 81_200);
    SendRequest request = w.pay(57_603);
    request.recipientsPayFees = true;
    Plan plan = w.complete(using(algorithm).preferConfirmed(false).build(), request);
    assertEquals(1_410, plan.fee().value);
  }

  @ParameterizedTest
  @ValueSource(ints = {50, 300})
  void aSweepPaysWithinFourThousandthsOfItsRate(int inputs) throws Exception {
    w.fund(repeat(inputs, 20_000));
    SendRequest request = w.sweep();
    Plan plan = w.complete(using("auto").build(), request);
    assertTrue(plan.fee().value <= 1.004 * 10 * request.tx.getVsize(), plan.toString());
  }

  @Test
  void aConsolidationLeavesTheLargestCoinToPayWith() throws Exception {
    w.fund(repeat(100, 20_000, 5_000_000));
    CoinPicker picker = using("auto").build();
    assertEquals(100, w.send(picker.consolidate(w.wallet, LOW, Coin.COIN)).getInputs().size());
    Plan plan = w.complete(picker, w.pay(100_000, 40_000));
    assertEquals(List.of(5_000_000L), values(plan));
    assertEquals(5_640, plan.fee().value);
  }

  @Test
  void aConsolidationLeavesEnoughForAUsualPayment() throws Exception {
    CoinPicker picker = using("auto").build();
    w.fund(71_100);
    w.send(picker, w.pay(70_000));
    w.mine();
    w.fund(repeat(40, 20_000));
    assertEquals(36, w.send(picker.consolidate(w.wallet, LOW, Coin.COIN)).getInputs().size());
    assertEquals(Coin.ZERO, w.complete(picker, w.pay(70_000)).parentFee());
  }
}
