package dev.coinpicker.regtest;

import static dev.coinpicker.regtest.Chains.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.Plan;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.examples.common.OfflineWallet;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Utxo;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Properties;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.LegacyAddress;
import org.bitcoinj.base.Network;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.base.SegwitAddress;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class EndToEndTest {
  private static CoinPicker.Builder using(String algorithm) {
    return CoinPicker.builder().algorithm(algorithm).seed(1);
  }

  @ParameterizedTest
  @CsvSource({"EMBEDDED,P2WPKH", "EMBEDDED,P2PKH", "NODE,P2WPKH", "NODE,P2PKH"})
  void everyAlgorithmSendsAndConfirms(Kind kind, ScriptType type) throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    try (Chain chain = open(kind, () -> Wallet.createDeterministic(BitcoinNetwork.REGTEST, type))) {
      Wallet wallet = chain.wallet();
      chain.fund(type, random.longs(70, 500, 400_000).toArray());
      for (String algorithm : CoinPicker.algorithms()) {
        Properties properties = new Properties();
        properties.setProperty("coinselection.algorithm", algorithm);
        CoinPicker picker = CoinPicker.from(properties);
        long amount = random.nextLong(20_000, 500_000);
        SendRequest request = request(amount);
        Coin before = wallet.getBalance();
        Plan preview = picker.preview(wallet, request);

        assertEquals(
            preview.inputs(), send(chain, picker.prepare(wallet, request)).inputs(), algorithm);
        chain.mine();
        assertEquals(1, request.tx.getConfidence().getDepthInBlocks(), algorithm);
        assertEquals(
            before.value - amount - preview.fee().value, wallet.getBalance().value, algorithm);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyRecipientTypeAtTheMinimumRate(Kind kind) throws Exception {
    Network network = BitcoinNetwork.REGTEST;
    List<Address> recipients =
        List.of(
            LegacyAddress.fromPubKeyHash(network, new byte[20]),
            LegacyAddress.fromScriptHash(network, new byte[20]),
            SegwitAddress.fromHash(network, new byte[20]),
            SegwitAddress.fromHash(network, new byte[32]),
            SegwitAddress.fromProgram(network, 1, Sha256Hash.hash(new byte[1])));
    int[] inputs = {1, 2, 3, 5, 8, 13, 1, 2, 252, 300};
    try (Chain chain = open(kind)) {
      Wallet wallet = chain.wallet();
      List<Address> own =
          List.of(wallet.freshReceiveAddress(), wallet.freshReceiveAddress(ScriptType.P2PKH));
      for (int i = 0; i < inputs.length; i++) {
        chain.fund(
            IntStream.range(0, inputs[i])
                .mapToObj(n -> Payment.of(own.get(n % 2), Coin.valueOf(10_000 + n)))
                .toList());
        SendRequest request =
            request(recipients.get(i % 5), 10_000L * inputs[i] - 2_000, 1_000 + i / 5);
        // The change leaves the wallet, so that each round has only its own coins.
        request.changeAddress = recipients.get((i + 1) % 5);
        List<TransactionOutput> coins = wallet.getUnspents();
        CoinPicker.Builder builder = CoinPicker.builder();
        coins.forEach(coin -> builder.mustSpend(coin.getOutPointFor()));
        assertEquals(
            inputs[i], send(chain, builder.build().prepare(wallet, request)).inputs().size());
        chain.mine();
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void thirtyLifoSendsWithoutABlock(Kind kind) throws Exception {
    try (Chain chain = open(kind)) {
      chain.fund(ScriptType.P2WPKH, 5_000_000, 5_000_001);
      for (int i = 0; i < 30; i++) {
        send(chain, using("lifo").build().prepare(chain.wallet(), request(10_000)));
      }
      assertEquals(30, chain.wallet().getPendingTransactions().size());
    }
  }

  @ParameterizedTest
  @EnumSource
  void childLiftsItsLowFeeParent(Kind kind) throws Exception {
    try (Chain chain = open(kind)) {
      chain.fund(ScriptType.P2WPKH, 1_000_000);
      CoinPicker picker = CoinPicker.builder().build();
      SendRequest parent = request(OfflineWallet.STRANGER, 10_000, 1_000);
      SendRequest child = request(10_000);
      Coin fees =
          send(chain, picker.prepare(chain.wallet(), parent))
              .fee()
              .add(send(chain, picker.prepare(chain.wallet(), child)).fee());
      assertEquals(10, fees.value / (parent.tx.getVsize() + child.tx.getVsize()));
    }
  }

  @ParameterizedTest
  @EnumSource
  void leveragePairEndsWithoutChange(Kind kind) throws Exception {
    try (Chain chain = open(kind)) {
      chain.fund(ScriptType.P2WPKH, 500_000, 300_000, 120_000);
      List<Payment> upcoming =
          List.of(
              Payment.of(OfflineWallet.STRANGER, Coin.valueOf(77_000)),
              Payment.of(OfflineWallet.STRANGER, Coin.valueOf(416_700)));
      PreparedSend first =
          using("knapsack-leverage").build().prepare(chain.wallet(), request(200_000), upcoming);
      assertTrue(send(chain, first).change().isPositive());

      PreparedSend second = first.followUp().orElseThrow();
      Plan plan = send(chain, second);
      assertTrue(
          plan.inputs().stream()
              .anyMatch(coin -> coin.txId().equals(first.request().tx.getTxId())));
      assertEquals(
          List.of(416_700L),
          second.request().tx.getOutputs().stream()
              .map(output -> output.getValue().value)
              .toList());
      chain.mine();
      assertEquals(1, second.request().tx.getConfidence().getDepthInBlocks());
    }
  }

  @ParameterizedTest
  @EnumSource
  void strategicPairTradesInputsForALink(Kind kind) throws Exception {
    assertEquals(new Pair(2, true), strategicPair(kind, "0.1"));
    assertEquals(new Pair(3, false), strategicPair(kind, "0.9"));
  }

  private record Pair(int inputs, boolean linked) {}

  private static Pair strategicPair(Kind kind, String lambda) throws Exception {
    try (Chain chain = open(kind)) {
      chain.fund(ScriptType.P2WPKH, 1_000_000, 60_000, 70_000);
      CoinPicker picker = using("strategic").set("strategic.lambda", lambda).build();
      PreparedSend first =
          picker.prepare(
              chain.wallet(),
              request(100_000),
              List.of(Payment.of(OfflineWallet.STRANGER, Coin.valueOf(110_000))));
      List<Utxo> firstInputs = send(chain, first).inputs();
      List<Utxo> secondInputs = send(chain, first.followUp().orElseThrow()).inputs();
      return new Pair(
          firstInputs.size() + secondInputs.size(),
          secondInputs.stream()
              .anyMatch(
                  coin ->
                      coin.txId().equals(first.request().tx.getTxId())
                          || firstInputs.stream()
                              .anyMatch(other -> other.address().equals(coin.address()))));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"P2WPKH", "P2PKH"})
  void embeddedChainRefusesABadSignature(ScriptType type) throws Exception {
    try (Chain chain = open(Kind.EMBEDDED)) {
      chain.fund(type, 100_000);
      SendRequest request = request(50_000);
      chain.wallet().completeTx(request);
      request.tx.replaceOutput(0, request.tx.getOutput(0).withValue(Coin.valueOf(1_000)));
      assertThrows(IOException.class, () -> chain.submit(request.tx));
    }
  }

  @Test
  void demoSendsWithEveryAlgorithm() {
    StringWriter out = new StringWriter();
    assertEquals(0, Cli.of(new Demo()).setOut(new PrintWriter(out)).execute("--embedded"));
    String sent = out.toString().substring(out.toString().indexOf("confirmed:"));
    assertTrue(out.toString().startsWith("Running on an embedded chain"));
    CoinPicker.algorithms().forEach(name -> assertTrue(sent.contains("\n" + name + " "), name));
    assertTrue(sent.contains("Bumped to 10"), sent);
  }
}
