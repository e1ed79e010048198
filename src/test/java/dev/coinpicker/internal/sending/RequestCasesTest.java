package dev.coinpicker.internal.sending;

import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import com.google.common.collect.Iterables;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.LeftOut;
import dev.coinpicker.Plan;
import dev.coinpicker.UnsupportedRequestException;
import dev.coinpicker.model.Utxo;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.TestWallet;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.core.UTXO;
import org.bitcoinj.core.UTXOProvider;
import org.bitcoinj.crypto.AesKey;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.crypto.KeyCrypterScrypt;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletProtobufSerializer;
import org.junit.jupiter.api.Test;

class RequestCasesTest {
  private static final CoinPicker FIFO = using("fifo").build();

  private static void preAdd(SendRequest request, TransactionOutput coin) {
    request.tx.addInput(
        coin.getParentTransactionHash(), coin.getIndex(), ScriptBuilder.createEmpty());
  }

  private static SendRequest recipientPays(SendRequest request) {
    request.recipientsPayFees = true;
    return request;
  }

  @EveryAlgorithm
  void recipientPaysWithAnUneconomicCoinOnlyIfNeeded(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(100_000, 500);
    CoinPicker picker = using(algorithm).build();
    assertEquals(
        List.of(Coin.valueOf(98_720)), w.complete(picker, recipientPays(w.pay(100_500))).outputs());
    assertEquals(List.of(100_000L), values(w.complete(picker, recipientPays(w.pay(100_000)))));
    assertEquals(
        1,
        w.refused(InsufficientMoneyException.class, picker, recipientPays(w.pay(100_501)))
            .missing
            .value);
  }

  @EveryAlgorithm
  void recipientsShareTheFeeAndOpReturnDoesNot(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(100_000);
    SendRequest request = recipientPays(w.pay(30_000, 1_001));
    request.tx.addOutput(Coin.ZERO, ScriptBuilder.createOpReturnScript(new byte[9]));
    request.tx.addOutput(Coin.valueOf(20_000), w.stranger());
    Plan plan = w.complete(using(algorithm).build(), request);
    assertEquals(List.of(Coin.valueOf(29_903), Coin.ZERO, Coin.valueOf(19_904)), plan.outputs());
    assertEquals(50_000, plan.change().value);
  }

  @EveryAlgorithm
  void recipientTopsUpDustChangeToTaproot(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(50_100);
    SendRequest request = recipientPays(w.pay(50_000));
    request.changeAddress = w.taproot();
    Plan plan = w.complete(using(algorithm).build(), request);
    assertEquals(330, plan.change().value);
    assertEquals(1_530, plan.fee().value);
  }

  @Test
  void recipientIsNeverLeftWithDust() throws Exception {
    TestWallet w = TestWallet.with(100_000);
    w.refused(Wallet.DustySendRequested.class, FIFO, recipientPays(w.pay(1_703)));
    assertEquals(294, w.complete(FIFO, recipientPays(w.pay(1_704))).outputs().get(0).value);
  }

  @Test
  void dustToTaprootIsRefused() {
    TestWallet w = TestWallet.with(100_000);
    w.refused(
        Wallet.DustySendRequested.class, FIFO, SendRequest.to(w.taproot(), Coin.valueOf(329)));
  }

  @EveryAlgorithm
  void preAddedInputIsSpentOnce(String algorithm) throws Exception {
    TestWallet w = new TestWallet();
    SendRequest request = w.pay(50_000);
    preAdd(request, w.fund(30_000, 40_000).get(0));
    assertEquals(List.of(30_000L, 40_000L), values(w.complete(using(algorithm).build(), request)));
  }

  @EveryAlgorithm
  void preAddedSignatureIsPaidFor(String algorithm) throws Exception {
    TestWallet w = new TestWallet();
    TransactionOutput coin = w.fundLegacy(100_000).get(0);
    for (SendRequest request : List.of(w.pay(50_000, 1_000), recipientPays(w.pay(50_000, 1_000)))) {
      request.tx.addInput(coin);
      assertEquals(220, w.complete(using(algorithm).build(), request).fee().value);
    }
  }

  @EveryAlgorithm
  void preAddedInputOfUnknownValueIsRefused(String algorithm) {
    TestWallet w = TestWallet.with(100_000);
    SendRequest request = w.pay(50_000);
    Sha256Hash unknown = TestWallet.someHash();
    request.tx.addInput(unknown, 0, ScriptBuilder.createEmpty());
    assertTrue(
        w.refused(UnsupportedRequestException.class, using(algorithm).build(), request)
            .getMessage()
            .contains(unknown.toString()));
  }

  @Test
  void failureRestoresPreAddedInputsAndARetryPlansAfresh() throws Exception {
    TestWallet w = new TestWallet();
    SendRequest request = w.pay(50_000);
    preAdd(request, w.fund(30_000).get(0));
    w.refused(InsufficientMoneyException.class, FIFO, request);
    w.fund(40_000);
    request.feePerKb = Coin.valueOf(20_000);
    w.wallet.completeTx(request);
    assertEquals(4_180, request.tx.getFee().value);
  }

  @EveryAlgorithm
  void sweepIncludesPreAddedInputs(String algorithm) throws Exception {
    TestWallet w = new TestWallet();
    SendRequest request = w.sweep();
    preAdd(request, w.fund(60_000, 40_000).get(0));
    assertEquals(
        List.of(Coin.valueOf(98_220)), w.complete(using(algorithm).build(), request).outputs());
  }

  @Test
  void sweepOfTooLittleSaysWhatIsMissing() {
    TestWallet w = TestWallet.with(1_393);
    assertEquals(1, w.refused(InsufficientMoneyException.class, FIFO, w.sweep()).missing.value);
  }

  @EveryAlgorithm
  void dustChangeToTaprootIsNotMade(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(50_460);
    SendRequest request = w.pay(50_000, 1_000);
    request.changeAddress = w.taproot();
    assertEquals(460, w.complete(using(algorithm).build(), request).fee().value);
  }

  @EveryAlgorithm
  void encryptedWalletPreviewsWithoutItsKey(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(LongStream.range(1, 30).map(i -> i * i * 1_013).toArray());
    KeyCrypterScrypt crypter = new KeyCrypterScrypt(2);
    AesKey key = crypter.deriveKey("password");
    w.wallet.encrypt(crypter, key);
    CoinPicker picker = CoinPicker.builder().algorithm(algorithm).build();
    SendRequest request = w.pay(1_000_000);
    Plan locked = picker.preview(w.wallet, request);

    picker.prepare(w.wallet, request);
    assertThrows(ECKey.KeyIsEncryptedException.class, () -> w.wallet.completeTx(request));
    request.aesKey = crypter.deriveKey("wrong");
    assertThrows(Wallet.BadWalletEncryptionKeyException.class, () -> w.wallet.completeTx(request));
    request.aesKey = key;
    Plan sent = w.complete(picker, request);
    assertEquals(locked.inputs(), sent.inputs());
    assertEquals(locked.fee(), sent.fee());
  }

  private static TestWallet withProvider(long... values) throws Exception {
    TestWallet w = new TestWallet();
    Script script = ScriptBuilder.createOutputScript(w.wallet.freshReceiveAddress());
    UTXOProvider provider = mock(UTXOProvider.class);
    when(provider.network()).thenReturn(w.wallet.network());
    when(provider.getChainHeadHeight()).thenReturn(200);
    when(provider.getOpenTransactionOutputs(any()))
        .thenReturn(
            Arrays.stream(values)
                .mapToObj(
                    value ->
                        new UTXO(TestWallet.someHash(), 3, Coin.valueOf(value), 100, false, script))
                .toList());
    w.wallet.setUTXOProvider(provider);
    return w;
  }

  @EveryAlgorithm
  void coinsFromAProviderAreSpent(String algorithm) throws Exception {
    TestWallet w = withProvider(60_000, 40_000);
    assertEquals(2_090, w.complete(using(algorithm).build(), w.pay(70_000)).fee().value);
  }

  @Test
  void equalCoinsFromAProviderAreNeverSpentTwice() throws Exception {
    TestWallet w = withProvider(TestWallet.repeat(20, 60_000));
    Set<Utxo> spent = new HashSet<>();
    for (int i = 0; i < 8; i++) {
      assertTrue(spent.add(Iterables.getOnlyElement(w.send(FIFO, w.pay(58_900)).inputs())));
    }
  }

  @EveryAlgorithm
  void watchOnlyWalletIsPricedAsIfSigned(String algorithm) throws Exception {
    Wallet keys = new TestWallet().wallet;
    TestWallet w =
        new TestWallet(
            Wallet.fromWatchingKey(
                keys.network(),
                keys.getWatchingKey().dropPrivateBytes().dropParent(),
                ScriptType.P2WPKH));
    w.fund(100_000);
    CoinPicker picker = using(algorithm).build();
    SendRequest request = w.pay(50_000);
    w.refused(UnsupportedRequestException.class, picker, request);
    request.signInputs = false;
    assertEquals(1_410, w.complete(picker, request).fee().value);
  }

  @EveryAlgorithm
  void uncompressedAndBareKeysArePriced(String algorithm) throws Exception {
    TestWallet w = new TestWallet();
    ECKey key = new ECKey().decompress();
    w.wallet.importKey(key);
    w.fund(key.toAddress(ScriptType.P2PKH, w.wallet.network()), 1, 40_000);
    w.fund(ScriptBuilder.createP2PKOutputScript(key), 1, 40_000);
    assertEquals(
        10 * (72 + 180 + 114), w.complete(using(algorithm).build(), w.pay(60_000)).fee().value);
  }

  @Test
  void watchedAddressIsNotSpent() throws Exception {
    TestWallet w = TestWallet.with(100_000);
    Address watched = w.stranger();
    w.wallet.addWatchedAddress(watched);
    w.fund(watched, 99, 900_000);
    SendRequest request = w.pay(50_000);
    request.missingSigsMode = Wallet.MissingSigsMode.USE_OP_ZERO;
    assertEquals(LeftOut.Reason.UNSPENDABLE, w.complete(FIFO, request).leftOut().get(0).reason());
  }

  @Test
  void walletOfImportedKeysNeedsAChangeAddress() throws Exception {
    TestWallet w = new TestWallet(Wallet.createBasic(BitcoinNetwork.REGTEST));
    ECKey key = new ECKey();
    w.wallet.importKey(key);
    Address address = key.toAddress(ScriptType.P2PKH, w.wallet.network());
    w.fund(address, 1, 100_000);
    SendRequest request = w.pay(50_000);
    w.refused(UnsupportedRequestException.class, FIFO, request);
    request.changeAddress = address;
    assertEquals(2_230, w.complete(FIFO, request).fee().value);
  }

  @Test
  void completedAndChildPaysForParentRequestsAreRefused() throws Exception {
    TestWallet w = TestWallet.with(100_000);
    SendRequest parent = w.pay(50_000);
    w.send(FIFO, parent);
    assertTrue(
        w.refused(UnsupportedRequestException.class, FIFO, parent)
            .getMessage()
            .contains("already"));
    SendRequest child = SendRequest.childPaysForParent(w.wallet, parent.tx, Coin.valueOf(2_000));
    assertTrue(
        w.refused(UnsupportedRequestException.class, FIFO, child)
            .getMessage()
            .contains("childPaysForParent"));
  }

  @Test
  void selectorCopiedToAnotherRequestIsRefused() {
    TestWallet w = TestWallet.with(100_000);
    SendRequest other = w.pay(20_000);
    other.coinSelector = FIFO.prepare(w.wallet, w.pay(50_000));
    assertThrows(UnsupportedRequestException.class, () -> w.wallet.completeTx(other));
  }

  @Test
  void previewChangesNothing() throws Exception {
    TestWallet w = TestWallet.with(100_000);
    byte[] before = w.save();
    SendRequest request = w.pay(50_000);
    FIFO.preview(w.wallet, request);
    assertArrayEquals(before, w.save());
    assertNull(request.coinSelector);
  }

  @Test
  void drawIsPrivateToTheWalletAndSurvivesARestart() throws Exception {
    long[] coins = LongStream.range(0, 200).map(i -> 10_000 + i).toArray();
    CoinPicker picker = CoinPicker.builder().algorithm("random-draw").build();
    TestWallet w = TestWallet.with(coins);
    TestWallet twin = TestWallet.with(coins);
    TestWallet restarted =
        TestWallet.load(w.save(), WalletProtobufSerializer.WalletFactory.DEFAULT);
    List<Long> draw = values(picker.preview(w.wallet, w.pay(100_000)));
    assertNotEquals(draw, values(picker.preview(twin.wallet, w.pay(100_000))));
    assertEquals(draw, values(picker.preview(restarted.wallet, w.pay(100_000))));
    CoinPicker seeded = picker.toBuilder().seed(7).build();
    assertEquals(
        values(seeded.preview(w.wallet, w.pay(100_000))),
        values(seeded.preview(twin.wallet, w.pay(100_000))));
  }
}
