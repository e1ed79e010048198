package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.UnavailableMoneyException;
import dev.coinpicker.examples.common.OfflineWallet;
import dev.coinpicker.model.Payment;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each limit from both sides: the node takes what we send, and refuses what we refuse. */
class NodeRulesTest {
  private static final CoinPicker PICKER =
      CoinPicker.builder().algorithm("highest-value-first").build();

  private TestNetwork network;
  private Wallet wallet;

  @BeforeEach
  void start() throws Exception {
    network = new TestNetwork();
    wallet = network.start(Demo::newWallet);
  }

  @AfterEach
  void stop() {
    if (network != null) {
      network.close();
    }
  }

  private Transaction send(SendRequest request) throws Exception {
    Transaction tx = wallet.sendCoinsOffline(PICKER.prepare(wallet, request).request());
    network.submit(tx);
    return tx;
  }

  /**
   * Checks that we refuse a request, and that Bitcoin Core refuses what stock bitcoinj makes of it.
   */
  private void refused(SendRequest request, String reason) throws Exception {
    assertThrows(UnavailableMoneyException.class, () -> PICKER.preview(wallet, request));
    wallet.completeTx(request);
    if (network.isCore) {
      assertEquals(reason, network.objection(request.tx));
    }
  }

  private Transaction sendFrom(TransactionOutput coin, SendRequest request) throws Exception {
    request.tx.addInput(coin);
    request.shuffleOutputs = false;
    return send(request);
  }

  /** Spends a coin into a parent with change and so many children. */
  private void family(TransactionOutput coin, int children) throws Exception {
    SendRequest request = Chains.request(1_000);
    for (int i = 0; i < children; i++) {
      request.tx.addOutput(Coin.valueOf(5_000), wallet.freshReceiveAddress());
    }
    Transaction parent = sendFrom(coin, request);
    for (int i = 1; i <= children; i++) {
      sendFrom(parent.getOutput(i), Chains.request(3_900));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 21})
  void aClusterHoldsSixtyFour(int childrenOfLast) throws Exception {
    network.fund(wallet, 1_000_000, 1_000_000, 1_000_000);
    List<TransactionOutput> coins = wallet.getUnspents();
    family(coins.get(0), 20);
    family(coins.get(1), 20);
    family(coins.get(2), childrenOfLast);
    if (childrenOfLast == 20) {
      Transaction last = send(Chains.request(2_000_000));
      assertEquals(64, NodeMempool.of(network).cluster(last).size());
    } else {
      refused(Chains.request(2_000_000), "too-large-cluster");
    }
  }

  @Test
  void aClusterHasASize() throws Exception {
    network.fund(wallet, 3_000_000, 3_000_000);
    for (TransactionOutput coin : wallet.getUnspents()) {
      SendRequest request = Chains.request(1_000);
      for (int i = 0; i < 1_700; i++) {
        request.tx.addOutput(Coin.valueOf(300 + i), OfflineWallet.STRANGER);
      }
      sendFrom(coin, request);
    }
    refused(Chains.request(600_000), "too-large-cluster");
    assertEquals(1, send(Chains.request(100_000)).getInputs().size());
  }

  @Test
  void version3HasOneChildOfItsOwnKind() throws Exception {
    assumeTrue(network.isCore, "this node takes no version 3");
    network.fund(wallet, 1_000_000);
    List<SendRequest> requests = Stream.generate(() -> Chains.request(10_000)).limit(3).toList();
    requests.forEach(request -> request.tx.setVersion(3));
    send(requests.get(0));
    refused(Chains.request(10_000), "TRUC-violation");
    send(requests.get(1));
    refused(requests.get(2), "TRUC-violation");
  }

  /** Half of all signatures are a byte shorter than the longest, which counts fully if legacy. */
  @ParameterizedTest
  @CsvSource({"50, 0, 1.004", "300, 0, 1.004", "25, 25, 1.007", "0, 50, 1.007"})
  void aSweepPaysItsRateAndHardlyMore(int segwit, int legacy, double most) throws Exception {
    List<Payment> coins = new ArrayList<>();
    for (int i = 0; i < segwit + legacy; i++) {
      ScriptType type = i < segwit ? ScriptType.P2WPKH : ScriptType.P2PKH;
      coins.add(Payment.of(wallet.freshReceiveAddress(type), Coin.valueOf(20_000 + i)));
    }
    network.submit(TestNetwork.deposit(network.strangersCoin(), coins, 50_000));
    network.mineAll();
    SendRequest request = Chains.request(OfflineWallet.STRANGER, 0, 10_000);
    request.emptyWallet = true;
    Transaction sweep = send(request);
    assertEquals(segwit + legacy, sweep.getInputs().size());
    NodeMempool.Entry entry = NodeMempool.of(network).get(sweep);
    double ratio = entry.fee() / (10.0 * entry.vsize());
    assertTrue(ratio >= 1 && ratio <= most, ratio + " of the rate");
  }

  @Test
  void sizesAndLockTimesAreTheNodes() throws Exception {
    network.fund(wallet, 1_000, 500_000);
    Transaction multisig = new Transaction();
    multisig.addOutput(
        Coin.valueOf(10_000),
        ScriptBuilder.createMultiSigOutputScript(1, List.of(new ECKey(), new ECKey())));
    assertEquals(
        new Receipt(Coin.valueOf(4_050), 405),
        network.node.receipt(send(SendRequest.forTx(multisig)).getTxId()));
    network.mineAll();

    Transaction data = new Transaction();
    data.addOutput(Coin.ZERO, ScriptBuilder.createOpReturnScript(new byte[] {77}));
    wallet.completeTx(
        CoinPicker.builder().build().prepare(wallet, SendRequest.forTx(data)).request());
    assertEquals("", network.objection(data));

    SendRequest locked = Chains.request(10_000);
    locked.tx.setLockTime(wallet.getLastBlockSeenHeight() + 1L);
    wallet.completeTx(PICKER.prepare(wallet, locked).request());
    assertEquals("non-final", network.objection(locked.tx));
    network.mineAll();
    assertEquals("", network.objection(locked.tx));
  }
}
