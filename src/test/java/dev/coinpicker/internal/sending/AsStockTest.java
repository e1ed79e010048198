package dev.coinpicker.internal.sending;

import static dev.coinpicker.testing.TestWallet.dropIn;
import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.LeftOut;
import dev.coinpicker.UnavailableMoneyException;
import dev.coinpicker.UnsupportedRequestException;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.internal.bitcoinj.FeeLoop;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Utxo;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.TestCoin;
import dev.coinpicker.testing.TestWallet;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.script.ScriptPattern;
import org.bitcoinj.wallet.DeterministicKeyChain;
import org.bitcoinj.wallet.KeyChain;
import org.bitcoinj.wallet.KeyChainGroup;
import org.bitcoinj.wallet.RedeemData;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A drop-in takes nothing away, and its errors tell the truth. */
class AsStockTest {
  private static final CoinPicker FIFO = using("fifo").build();
  private static final long SIGNALS = 0xfffffffdL;

  private static List<Long> sequences(SendRequest request) {
    return Lists.transform(request.tx.getInputs(), TransactionInput::getSequenceNumber);
  }

  private static KeyChainGroup keys() {
    return KeyChainGroup.builder(BitcoinNetwork.REGTEST)
        .lookaheadSize(3)
        .fromRandom(ScriptType.P2WPKH)
        .build();
  }

  @ParameterizedTest
  @CsvSource({
    "false,false,1001",
    "true,false,1001",
    "false,true,1001",
    "true,false,300",
    "true,false,77777"
  })
  void aLockTimeHolds(boolean recipientsPay, boolean sweep, long rate) throws Exception {
    TestWallet w = TestWallet.with(100_000);
    w.fundLegacy(100_000);
    SendRequest request = w.pay(150_000, rate);
    request.ensureMinRequiredFee = false;
    request.recipientsPayFees = recipientsPay;
    request.emptyWallet = sweep;
    request.tx.setLockTime(900_000);
    w.complete(FIFO, request);
    assertEquals(List.of(0xfffffffeL, 0xfffffffeL), sequences(request));
    assertFalse(request.tx.isFinal(900_000, Instant.now()));
  }

  @Test
  void aLockTimeHoldsWithPreAddedInputsAlone() throws Exception {
    TestWallet w = new TestWallet();
    SendRequest request = w.pay(50_000);
    request.tx.addInput(w.fund(100_000).get(0));
    request.tx.setLockTime(900_000);
    w.complete(FIFO, request);
    assertTrue(request.tx.isTimeLocked());
  }

  @ParameterizedTest
  @CsvSource({"false,false", "false,true", "true,false", "true,true"})
  void aPreAddedInputIsKeptAsGiven(boolean factory, boolean sign) throws Exception {
    TestWallet w = factory ? dropIn(FIFO) : new TestWallet();
    TransactionOutput coin = w.fund(30_000).get(0);
    SendRequest request = w.pay(50_000);
    request.signInputs = sign;
    request.tx.addInput(
        new TransactionInput(
            request.tx,
            new byte[0],
            new TransactionOutPoint(0, coin.getParentTransactionHash()),
            SIGNALS));
    w.refused(InsufficientMoneyException.class, FIFO, request);
    w.fund(40_000);
    w.complete(FIFO, request);
    assertEquals(List.of(SIGNALS, TransactionInput.NO_SEQUENCE), sequences(request));
    assertEquals(0, request.tx.getInput(0).getScriptBytes().length);
  }

  @Test
  void aFactoryWalletKeepsASequenceSetAfterPrepare() throws Exception {
    TestWallet w = dropIn(FIFO);
    SendRequest request = FIFO.prepare(w.wallet, w.pay(50_000)).request();
    request.tx.replaceInput(0, request.tx.addInput(w.fund(100_000).get(0)).withSequence(7));
    w.wallet.completeTx(request);
    assertEquals(List.of(7L), sequences(request));
  }

  @Test
  void askingASweepForTheBalanceLeavesItAlone() {
    TestWallet w = TestWallet.with(100_000);
    SendRequest request = w.sweep();
    request.tx.setLockTime(900_000);
    assertEquals(100_000, w.wallet.getBalance(FIFO.prepare(w.wallet, request)).value);
    assertEquals(List.of(), request.tx.getInputs());
  }

  @EveryAlgorithm
  void signatureOperationsArePaidFor(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(500_000);
    for (long[] row : new long[][] {{10_000, 0}, {10_000, 1}, {495_950, 0}}) {
      Transaction tx = new Transaction();
      tx.addOutput(
          Coin.valueOf(row[0]),
          ScriptBuilder.createMultiSigOutputScript(1, List.of(new ECKey(), new ECKey())));
      SendRequest request = SendRequest.forTx(tx);
      request.recipientsPayFees = row[1] == 1;
      assertEquals(4_050, w.complete(using(algorithm).build(), request).fee().value);
    }
  }

  @EveryAlgorithm
  void aLoneOpReturnIsLargeEnoughToRelay(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(1_000);
    Transaction tx = new Transaction();
    tx.addOutput(Coin.ZERO, ScriptBuilder.createOpReturnScript(new byte[] {77}));
    SendRequest request = SendRequest.forTx(tx);
    assertEquals(
        514,
        w.refused(InsufficientMoneyException.class, using(algorithm).build(), request)
            .missing
            .value);
    w.fund(100_000);
    w.complete(using(algorithm).build(), request);
    assertTrue(FeeLoop.bytes(tx) >= 82);
  }

  @EveryAlgorithm
  void noSearchIsAtTheRecipientsCost(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(repeat(50, 2_000, 1_000_000));
    boolean inOrder = Set.of("lowest-value-first", "random-draw").contains(algorithm);
    for (long[] row : new long[][] {{25_000, 96_475}, {5_000, 99_295}}) {
      SendRequest request = w.pay(100_000, row[0]);
      request.recipientsPayFees = true;
      assertEquals(
          !inOrder, w.complete(using(algorithm).build(), request).outputs().get(0).value == row[1]);
    }
  }

  @Test
  void anUnsignedSendSeesWatchingAndImportedKeysAlike() throws Exception {
    Wallet source = new TestWallet().wallet;
    DeterministicKeyChain watching =
        DeterministicKeyChain.builder()
            .watch(source.getWatchingKey().dropPrivateBytes().dropParent())
            .outputScriptType(ScriptType.P2WPKH)
            .build();
    TestWallet w =
        new TestWallet(
            new Wallet(
                source.network(),
                KeyChainGroup.builder(source.network())
                    .lookaheadSize(3)
                    .addChain(watching)
                    .build()));
    ECKey key = new ECKey();
    w.wallet.importKey(key);
    w.fund(key.toAddress(ScriptType.P2WPKH, source.network()), 6, 5_000);
    TransactionOutput large = w.fund(1_000_000).get(0);
    assertEquals(
        Map.of(LeftOut.Reason.UNSPENDABLE, Coin.valueOf(1_000_000)),
        w.refused(UnavailableMoneyException.class, FIFO, w.pay(50_000)).unavailable());
    SendRequest sweep = w.sweep();
    sweep.signInputs = false;
    sweep.tx.addInput(large.getParentTransactionHash(), 0, ScriptBuilder.createEmpty());
    assertEquals(List.of(5_000L, 1_000_000L), values(w.complete(FIFO, sweep)));
  }

  private static TestWallet withMultisig(int signatures) {
    ECKey key = new ECKey();
    List<ECKey> signers = List.of(key, ECKey.fromPublicOnly(new ECKey()));
    Script redeem = ScriptBuilder.createMultiSigOutputScript(signatures, signers);
    Script script = ScriptBuilder.createP2SHOutputScript(redeem);
    TestWallet w =
        new TestWallet(
            new Wallet(BitcoinNetwork.REGTEST, keys()) {
              @Override
              public RedeemData findRedeemDataFromScriptHash(byte[] hash) {
                return Arrays.equals(hash, ScriptPattern.extractHashFromP2SH(script))
                    ? RedeemData.of(signers, redeem)
                    : null;
              }
            });
    w.wallet.importKey(key);
    w.fund(script, 6, 100_000);
    return w;
  }

  @EveryAlgorithm
  void aScriptHashCoinIsSpentAtItsSize(String algorithm) throws Exception {
    TestWallet w = withMultisig(1);
    CoinPicker picker = using(algorithm).build();
    SendRequest recipientPays = w.pay(50_000);
    recipientPays.recipientsPayFees = true;
    assertEquals(10 * (72 + 187), w.complete(picker, w.pay(50_000)).fee().value);
    assertEquals(10 * (72 + 187), w.complete(picker, recipientPays).fee().value);
    w.fund(100_000);
    assertEquals(2, w.complete(picker, w.sweep()).inputs().size());
  }

  @Test
  void aMissingCosignerIsFoundBeforeTheRequestChanges() {
    TestWallet w = withMultisig(2);
    SendRequest request = FIFO.prepare(w.wallet, w.pay(50_000)).request();
    assertThrows(UnsupportedRequestException.class, () -> w.wallet.completeTx(request));
    assertEquals(List.of(), request.tx.getInputs());
  }

  private record Sized(
      Sha256Hash txId, int index, Coin value, InputType type, int vsize, int depth, Object address)
      implements Utxo {}

  @EveryAlgorithm
  void aCoinWithoutAWalletStatesItsSize(String algorithm) throws Exception {
    List<Sized> coins =
        List.of(
            new Sized(
                Sha256Hash.ZERO_HASH,
                0,
                Coin.valueOf(40_000),
                InputType.P2TR,
                InputType.P2TR.vsize(),
                1,
                "a"),
            new Sized(Sha256Hash.ZERO_HASH, 1, Coin.valueOf(40_000), InputType.P2WSH, 140, 1, "b"));
    assertEquals(
        10 * (72 + 58 + 140),
        using(algorithm).build().plan(coins, TestCoin.spend(60_000, 10_000)).fee().value);
  }

  @Test
  void aSubclassMayChooseItsChange() throws Exception {
    TestWallet w =
        new TestWallet(
            new Wallet(BitcoinNetwork.REGTEST, keys()) {
              @Override
              public Address currentChangeAddress() {
                return getActiveKeyChains()
                    .get(0)
                    .getKey(KeyChain.KeyPurpose.CHANGE)
                    .toAddress(ScriptType.P2PKH, network());
              }
            });
    w.fund(100_000);
    assertEquals(1_440, w.complete(FIFO, w.pay(50_000)).fee().value);
  }

  @Test
  void errorsNameImmatureAndWatchedMoney() {
    TestWallet w = TestWallet.with(200_000);
    Transaction reward = Transaction.coinbase();
    reward.addOutput(Coin.valueOf(5_000_000), w.wallet.freshReceiveAddress());
    w.mine(reward);
    Address watched = w.stranger();
    w.wallet.addWatchedAddress(watched);
    w.fund(watched, 6, 700_000);
    assertEquals(
        "Insufficient money: 101100 sat missing; 700000 sat is watched only, not spendable by this wallet; 5000000 sat is an immature mining reward",
        w.refused(UnavailableMoneyException.class, FIFO, w.pay(300_000)).getMessage());
  }

  @Test
  void aSweepSaysThatAllIsFrozen() {
    TestWallet w = new TestWallet();
    WalletSettings.of(w.wallet).freeze(w.fund(100_000).get(0).getOutPointFor());
    assertEquals(
        "Nothing to send: all is frozen; 100000 sat is frozen",
        w.refused(UnavailableMoneyException.class, FIFO, w.sweep()).getMessage());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatBitcoinjRefusesFirstGetsAReason(boolean factory) {
    TestWallet w = factory ? dropIn(FIFO) : new TestWallet();
    w.fund(100_000);
    SendRequest dust = w.pay(100);
    Class<Wallet.DustySendRequested> type = Wallet.DustySendRequested.class;
    assertTrue(assertThrows(type, () -> FIFO.preview(w.wallet, dust)).getMessage().contains("294"));
    FIFO.prepare(w.wallet, dust);
    assertEquals(
        factory, assertThrows(type, () -> w.wallet.completeTx(dust)).toString().contains("294"));
    SendRequest request = w.sweep();
    request.tx.addOutput(Coin.ZERO, ScriptBuilder.createOpReturnScript(new byte[4]));
    w.refused(UnsupportedRequestException.class, FIFO, request);
    request.emptyWallet = false;
    request.tx.addOutput(Coin.ZERO, ScriptBuilder.createOpReturnScript(new byte[5]));
    w.refused(Wallet.MultipleOpReturnRequested.class, FIFO, request);
  }

  @Test
  void whatNoNodeRelaysGoesThroughWithANote() throws Exception {
    TestWallet w = TestWallet.with(100_000);
    SendRequest request = w.pay(100, 50);
    request.ensureMinRequiredFee = false;
    assertEquals(
        List.of(
            "nodes may not relay it: the rate is below 1 sat/vB",
            "nodes will not relay it: a payment is dust"),
        w.complete(FIFO, request).notes());
  }

  @Test
  void dustIsJudgedAtTheSendNotAtPrepare() throws Exception {
    TestWallet w = TestWallet.with(100_000);
    SendRequest swapped = FIFO.prepare(w.wallet, w.pay(100)).request();
    swapped.allowUnconfirmed();
    assertThrows(Wallet.DustySendRequested.class, () -> w.wallet.completeTx(swapped));
    SendRequest request = FIFO.prepare(w.wallet, w.pay(100)).request();
    assertTrue(request.tx.getOutput(0).isDust());
    request.ensureMinRequiredFee = false;
    assertEquals(List.of(100L), w.paid(w.wallet.sendCoinsOffline(request)));
    assertTrue(
        request.tx.getOutputs().stream()
            .allMatch(output -> output.getClass() == TransactionOutput.class));
  }
}
