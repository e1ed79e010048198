package dev.coinpicker.internal.sending;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static dev.coinpicker.testing.Txs.amounts;
import static dev.coinpicker.testing.Txs.assertUnsupported;
import static dev.coinpicker.testing.Txs.inputsOf;
import static dev.coinpicker.testing.Txs.rate;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.CoinPickerWallet;
import dev.coinpicker.FeeCapException;
import dev.coinpicker.Plan;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.UnavailableMoneyException;
import dev.coinpicker.UnsupportedRequestException;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.testing.EveryWallet;
import dev.coinpicker.testing.TestWallet;
import dev.coinpicker.testing.WalletKind;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Network;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.core.UTXO;
import org.bitcoinj.core.UTXOProvider;
import org.bitcoinj.crypto.AesKey;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.crypto.KeyCrypterScrypt;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.KeyChainGroup;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Other people's apps: their subclasses, selectors and hand-made requests. */
class AppCasesTest {
  private static final CoinPicker FIFO = using("fifo").build();

  private static final class AppWallet extends CoinPickerWallet {
    private int completed;

    AppWallet(Network network, KeyChainGroup keys) {
      super(network, keys, FIFO);
    }

    @Override
    public void completeTx(SendRequest request) throws InsufficientMoneyException {
      completed++;
      picker().prepare(this, request);
      super.completeTx(request);
    }
  }

  /** A subclass of the stock wallet, written before there was one to extend. */
  private static final class OlderWallet extends Wallet {
    OlderWallet(Network network, KeyChainGroup keys) {
      super(network, keys);
    }

    @Override
    public void completeTx(SendRequest request) throws InsufficientMoneyException {
      FIFO.prepare(this, request);
      super.completeTx(request);
    }
  }

  private static TestWallet subclass(boolean ofOurs) {
    return new TestWallet(BitcoinNetwork.REGTEST, ofOurs ? AppWallet::new : OlderWallet::new);
  }

  @Test
  void aSubclassGetsAllOfAFactoryWalletAlsoFromAFile() throws Exception {
    TestWallet before = subclass(true);
    WalletSettings.of(before.wallet).freeze(before.fund(500_000, 51_100).get(0).getOutPointFor());
    TestWallet w = TestWallet.load(before.save(), AppWallet::new);
    assertEquals(51_100, w.wallet.getBalance().value);
    assertEquals(List.of(50_000L), amounts(w.wallet.sendCoinsOffline(w.pay(50_000))));
    assertEquals(1, ((AppWallet) w.wallet).completed);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void preparingAgainKeepsWhatTheAppChose(boolean ofOurs) throws Exception {
    TestWallet w = subclass(ofOurs);
    List<TransactionOutput> coins = w.fund(100_000, 200_000, 300_000);
    PreparedSend chosen =
        using("greedy")
            .spendOnly(List.of(coins.get(2).getOutPointFor()))
            .build()
            .prepare(w.wallet, w.pay(50_000));
    chosen.fee(Coin.valueOf(777)).takeFeeFrom(0);
    Transaction tx = w.send(chosen);
    assertEquals(List.of(300_000L), values(chosen.plan()));
    assertEquals(List.of(50_000L - 777), w.paid(tx));

    Transaction bump = w.send(FIFO.bumpFee(w.wallet, tx, rate(20)));
    assertEquals(inputsOf(tx), inputsOf(bump));

    PreparedSend held = FIFO.prepare(w.wallet, w.pay(50_000));
    Plan plan = held.hold(Duration.ofHours(1));
    w.fund(w.wallet.freshReceiveAddress(), 99, 51_100);
    w.send(held);
    assertEquals(plan.inputs(), held.plan().inputs());
  }

  @Test
  void preparingAgainKeepsTheEarlierGuards() {
    TestWallet w = subclass(false);
    TransactionOutput coin = w.fund(100_000).get(0);
    SendRequest request =
        using("lifo")
            .freeze(coin.getOutPointFor())
            .build()
            .prepare(w.wallet, w.pay(50_000))
            .request();
    for (int attempt = 0; attempt < 3; attempt++) {
      assertThrows(UnavailableMoneyException.class, () -> w.wallet.completeTx(request));
    }
  }

  @Test
  void aQueryLeavesNothingBehindInThePlainSelector() throws Exception {
    TestWallet w = TestWallet.with(repeat(10, 100_000));
    CoinSelector selector =
        using("fifo").maxFee(Coin.valueOf(2_000)).maxInputs(3).build().selector(w.wallet, rate(10));
    for (long asked : new long[] {5_000, 10_000, 14_200}) {
      assertEquals(1_000_000, w.wallet.getBalance(selector).value);
      assertEquals(
          100_000,
          selector
              .select(Coin.valueOf(asked), w.wallet.calculateAllSpendCandidates())
              .totalValue()
              .value);
      SendRequest many = w.pay(1_000);
      IntStream.range(0, 9).forEach(i -> many.tx.addOutput(Coin.valueOf(1_000), w.stranger()));
      many.coinSelector = selector;
      assertEquals(
          4_200, assertThrows(FeeCapException.class, () -> w.wallet.completeTx(many)).fee().value);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void thePlainSelectorGuardsWhoeverCallsIt(boolean wrapped) {
    TestWallet w = new TestWallet();
    List<TransactionOutput> coins = w.fund(100_000_000, 30_000, 500_000);
    CoinSelector ours =
        using("fifo").freeze(coins.get(1).getOutPointFor()).build().selector(w.wallet, rate(10));
    CoinSelector selector =
        wrapped
            ? (target, offered) -> new CoinSelection(ours.select(target, offered).outputs())
            : ours;

    SendRequest payment = w.pay(50_000);
    payment.tx.addInput(coins.get(1));
    payment.coinSelector = selector;
    assertUnsupported("frozen", () -> w.wallet.completeTx(payment));

    SendRequest sweep = w.sweep();
    sweep.tx.addInput(coins.get(0));
    sweep.coinSelector = selector;
    assertUnsupported("to the miner", () -> w.wallet.completeTx(sweep));
  }

  @ParameterizedTest
  @CsvSource({"0,2147483647", "800000,0", "0,0", "-1,-1"})
  void aProviderMayGiveStubsForHeights(int height, int tip) throws Exception {
    TestWallet w = new TestWallet();
    Script script = ScriptBuilder.createOutputScript(w.wallet.freshReceiveAddress());
    UTXOProvider provider = mock(UTXOProvider.class);
    when(provider.network()).thenReturn(w.wallet.network());
    when(provider.getChainHeadHeight()).thenReturn(tip);
    when(provider.getOpenTransactionOutputs(any()))
        .thenReturn(
            List.of(
                new UTXO(TestWallet.someHash(), 0, Coin.valueOf(100_000), height, false, script)));
    w.wallet.setUTXOProvider(provider);
    assertEquals(1_410, w.complete(FIFO, w.pay(50_000)).fee().value);
  }

  @Test
  void anAppsSelectorMayAnswerOnlyATargetThatItReaches() throws Exception {
    TestWallet w = WalletKind.FACTORY.with(30_000, 20_500, 40_000, 5_000_000);
    SendRequest request = w.pay(50_000);
    request.coinSelector =
        (target, offered) -> {
          List<TransactionOutput> taken = new ArrayList<>();
          offered.stream()
              .sorted(Comparator.comparing(TransactionOutput::getValue))
              .takeWhile(coin -> new CoinSelection(taken).totalValue().isLessThan(target))
              .forEach(taken::add);
          CoinSelection selection = new CoinSelection(taken);
          return selection.totalValue().isLessThan(target)
              ? new CoinSelection(List.of())
              : selection;
        };
    assertTrue(w.wallet.sendCoinsOffline(request).getInputSum().value <= 90_500);
  }

  @Test
  void aBypassedRequestIsBuiltAsStockBuildsIt() throws Exception {
    TestWallet w = WalletKind.FACTORY.with(100_000);
    SendRequest noOutputs = SendRequest.forTx(new Transaction());
    assertUnsupported("no outputs", () -> w.wallet.completeTx(noOutputs));
    FIFO.bypass(w.wallet, noOutputs);
    w.wallet.completeTx(noOutputs);
    assertEquals(1, noOutputs.tx.getOutputs().size());

    SendRequest child = w.pay(50_000);
    child.tx.addInput(noOutputs.tx.getOutput(0));
    assertThrows(UnsupportedRequestException.class, () -> w.wallet.completeTx(child));
    FIFO.bypass(w.wallet, child);
    w.wallet.completeTx(child);
    assertEquals(noOutputs.tx.getTxId(), child.tx.getInput(0).getOutpoint().hash());

    Transaction first = w.wallet.sendCoinsOffline(w.pay(10_000));
    SendRequest rival = w.pay(20_000);
    rival.tx.addInput(first.getInput(0).getConnectedOutput());
    assertThrows(UnsupportedRequestException.class, () -> w.wallet.completeTx(rival));
    FIFO.bypass(w.wallet, rival);
    assertEquals(inputsOf(first), inputsOf(w.wallet.sendCoinsOffline(rival)));
  }

  @EveryWallet
  void aBypassKeepsGuardedCoinsOut(WalletKind kind) throws Exception {
    TestWallet before = kind.with();
    TransactionOutput frozen = before.fund(900_000).get(0);
    WalletSettings.of(before.wallet).freeze(frozen.getOutPointFor());
    Address excluded = before.wallet.freshReceiveAddress();
    before.fund(excluded, 6, 800_000);
    WalletSettings.of(before.wallet).set("excluded-addresses", excluded.toString());
    before.fund(700_000);
    PreparedSend held = FIFO.prepare(before.wallet, before.pay(600_000));
    held.hold(Duration.ofHours(1));
    before.wallet.completeTx(held.request());
    before.fund(100_000);

    TestWallet w = kind.later(before);
    SendRequest sweep = w.sweep();
    FIFO.bypass(w.wallet, sweep);
    w.wallet.completeTx(sweep);
    assertEquals(100_000, sweep.tx.getInputSum().value);

    SendRequest named = w.pay(50_000);
    named.tx.addInput(frozen.getParentTransactionHash(), 0, ScriptBuilder.createEmpty());
    FIFO.bypass(w.wallet, named);
    assertUnsupported("frozen", () -> w.wallet.completeTx(named));
    named.emptyWallet = true;
    assertUnsupported("to the miner", () -> w.wallet.completeTx(named));
    assertUnsupported("bypass", () -> FIFO.prepare(w.wallet, named));
    assertUnsupported("prepared", () -> FIFO.bypass(before.wallet, held.request()));
  }

  @EveryWallet
  void anUnparsableScriptIsSomebodyElses(WalletKind kind) throws Exception {
    TestWallet before = kind.with(100_000);
    Transaction parent = new Transaction();
    parent.addInput(TestWallet.someHash(), 0, ScriptBuilder.createEmpty());
    parent.addOutput(
        new TransactionOutput(parent, Coin.valueOf(9_000), new byte[] {0x6a, 0x20, 0x01}));
    parent.addOutput(Coin.valueOf(1_000), before.wallet.freshReceiveAddress());
    before.mine(parent);
    Transaction child = new Transaction();
    child.addInput(parent.getTxId(), 0, ScriptBuilder.createEmpty());
    child.addOutput(Coin.valueOf(8_000), before.wallet.freshReceiveAddress());
    before.relay(child);

    TestWallet w = kind.later(before);
    assertEquals(Set.of(child), w.pending());
    assertEquals(101_000, w.wallet.getBalance().value);
    assertEquals(List.of(50_000L), w.paid(w.send(FIFO.prepare(w.wallet, w.pay(50_000)))));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRequestThatIsSentTwiceIsRefusedUntouched(boolean prepared) throws Exception {
    TestWallet w = WalletKind.FACTORY.with(100_000, 100_000);
    SendRequest request = w.pay(50_000);
    if (prepared) {
      FIFO.prepare(w.wallet, request);
    }
    Transaction tx = w.wallet.sendCoinsOffline(request);
    byte[] sent = tx.serialize();
    assertUnsupported("already been completed", () -> w.wallet.sendCoinsOffline(request));
    assertUnsupported("already been completed", () -> w.wallet.completeTx(SendRequest.forTx(tx)));
    assertArrayEquals(sent, tx.serialize());
    assertSame(tx.getInput(0), tx.getInput(0).getConnectedOutput().getSpentBy());
    assertEquals(148_590, w.estimated());
  }

  @Test
  void keyRotationSaysWhichLimitStopsIt() {
    TestWallet w = TestWallet.dropIn(CoinPicker.builder().maxFeeRate(rate(9)).build());
    ECKey old = new ECKey();
    old.setCreationTime(Instant.ofEpochSecond(1_000));
    w.wallet.importKey(old);
    w.fund(old.toAddress(ScriptType.P2PKH, w.wallet.network()), 6, 100_000);
    w.wallet.setKeyRotationTime(Instant.ofEpochSecond(2_000));
    String message =
        assertThrows(FeeCapException.class, () -> w.wallet.doMaintenance(null, false)).getMessage();
    assertTrue(message.contains("max-fee-rate"), message);
    assertEquals(Set.of(), w.pending());
  }

  @EveryWallet
  void aBypassKeepsGuardedCoinsOutOfAnAppsOwnChoice(WalletKind kind) throws Exception {
    TestWallet w = kind.with();
    TransactionOutput frozen = w.fund(900_000).get(0);
    WalletSettings.of(w.wallet).freeze(frozen.getOutPointFor());
    SendRequest request = w.pay(50_000);
    request.coinSelector = (target, offered) -> new CoinSelection(List.of(frozen));
    FIFO.bypass(w.wallet, request);
    assertUnsupported("frozen", () -> w.wallet.completeTx(request));
  }

  @Test
  void aSelectorInBetweenMayLookAtTheCoins() throws Exception {
    TestWallet w = TestWallet.with(100_000, 200_000);
    SendRequest many = w.pay(1_000);
    for (int i = 0; i < 9; i++) {
      many.tx.addOutput(Coin.valueOf(600), w.stranger());
    }
    many.coinSelector =
        looking(using("fifo").maxFee(Coin.valueOf(2_000)).build().selector(w.wallet, rate(10)));
    assertThrows(FeeCapException.class, () -> w.wallet.completeTx(many));

    SendRequest sweep = w.sweep();
    sweep.coinSelector = looking(FIFO.prepare(w.wallet, sweep));
    w.wallet.completeTx(sweep);
    assertEquals(1_780, sweep.tx.getFee().value);
  }

  /** As a selector does that logs what another has chosen. */
  private static CoinSelector looking(CoinSelector inner) {
    return (target, offered) -> {
      CoinSelection selection = inner.select(target, offered);
      selection.outputs().forEach(Objects::requireNonNull);
      return selection;
    };
  }

  @EveryWallet
  void aRetryThroughAnotherPickerKeepsTheChosenCoins(WalletKind kind) throws Exception {
    TestWallet w = kind.with(60_000);
    CoinPicker chosen =
        FIFO.toBuilder().spendOnly(List.of(w.fund(900_000).get(0).getOutPointFor())).build();
    KeyCrypterScrypt crypter = new KeyCrypterScrypt(2);
    AesKey key = crypter.deriveKey("password");
    w.wallet.encrypt(crypter, key);

    SendRequest tooMuch = chosen.prepare(w.wallet, w.pay(920_000)).request();
    for (int attempt = 0; attempt < 3; attempt++) {
      using("fifo").build().prepare(w.wallet, tooMuch);
      assertThrows(UnavailableMoneyException.class, () -> w.wallet.completeTx(tooMuch));
    }

    SendRequest locked = chosen.prepare(w.wallet, w.pay(50_000)).request();
    assertThrows(ECKey.KeyIsEncryptedException.class, () -> w.wallet.completeTx(locked));
    locked.aesKey = key;
    assertEquals(900_000, w.send(FIFO.prepare(w.wallet, locked)).getInputSum().value);
  }
}
