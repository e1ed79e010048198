package dev.coinpicker.regtest;

import static dev.coinpicker.regtest.Chains.*;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.OwnChange;
import dev.coinpicker.Plan;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.algorithm.Goal;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.LegacyAddress;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.base.SegwitAddress;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.script.ScriptPattern;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Random sends of every kind. {@code -Dsoak.sends} and {@code -Dsoak.node-sends} set how many. */
class SoakTest {
  /** bitcoinj checks its whole history at each transaction, so wallets are replaced as they age. */
  private static final int SENDS_PER_WALLET = 100;

  private final SplittableRandom random = new SplittableRandom(Long.getLong("soak.seed", 1));
  private final Multiset<String> outcomes = TreeMultiset.create();

  @Test
  void embedded() throws Exception {
    soak(Kind.EMBEDDED, Integer.getInteger("soak.sends", 400));
  }

  @Test
  void node() throws Exception {
    soak(Kind.NODE, Integer.getInteger("soak.node-sends", 100));
  }

  private void soak(Kind kind, int sends) throws Exception {
    while (outcomes.count("sent") < sends) {
      ScriptType type = random.nextInt(4) == 0 ? ScriptType.P2PKH : ScriptType.P2WPKH;
      try (Chain chain =
          open(kind, () -> Wallet.createDeterministic(BitcoinNetwork.REGTEST, type))) {
        List<Address> own =
            IntStream.range(0, 12)
                .mapToObj(i -> chain.wallet().freshReceiveAddress(i < 4 ? ScriptType.P2PKH : type))
                .toList();
        int coins = random.nextInt(4) == 0 ? 90 : 8;
        for (int i = 0; i < SENDS_PER_WALLET && outcomes.count("sent") < sends; i++) {
          if (chain.wallet().getUnspents().size() < coins) {
            chain.fund(
                random
                    .doubles(20, 2.75, 6)
                    .mapToObj(
                        power -> Payment.of(any(own), Coin.valueOf((long) Math.pow(10, power))))
                    .toList());
          } else if (random.nextInt(8) == 0) {
            chain.mine();
          }
          attempt(chain);
        }
      }
    }
    System.out.println("Soak, " + kind + ": " + outcomes);
    assertTrue(
        outcomes.count("changeless") > 0 && outcomes.count("refused") > 0, outcomes.toString());
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }

  private Address stranger() {
    byte[] hash = Sha256Hash.hash(new byte[] {(byte) random.nextInt()});
    return switch (random.nextInt(4)) {
      case 0 -> LegacyAddress.fromPubKeyHash(BitcoinNetwork.REGTEST, Arrays.copyOf(hash, 20));
      case 1 -> SegwitAddress.fromProgram(BitcoinNetwork.REGTEST, 1, hash);
      default -> SegwitAddress.fromHash(BitcoinNetwork.REGTEST, Arrays.copyOf(hash, 20));
    };
  }

  /** What a send was asked to do, kept apart from what the library says that it did. */
  private static final class Order {
    SendRequest request;
    long amount;
    int outputs;
    OwnChange ownChange;
    Goal goal;
    long maxFee = Coin.COIN.value / 10;
    int maxInputs = Integer.MAX_VALUE;
    TransactionOutput frozen;
    TransactionOutput required;
    boolean unrestricted = true;
  }

  private void attempt(Chain chain) throws Exception {
    Wallet wallet = chain.wallet();
    List<TransactionOutput> coins = new ArrayList<>(wallet.getUnspents());
    coins.sort(Comparator.comparing(TransactionOutput::getValue));
    Order order = order(coins);
    CoinPicker picker = policy(order, coins);
    List<Payment> upcoming =
        random
            .longs(random.nextInt(4), 1_000, 300_000)
            .mapToObj(value -> Payment.of(stranger(), Coin.valueOf(value)))
            .toList();
    Plan preview;
    try {
      preview = picker.preview(wallet, order.request, upcoming);
    } catch (InsufficientMoneyException | Wallet.TransactionCompletionException refusal) {
      checkRefusal(
          refusal,
          order,
          coins,
          () -> wallet.sendCoinsOffline(picker.prepare(wallet, order.request, upcoming).request()));
      assertEquals(coins.size(), wallet.getUnspents().size());
      return;
    }
    PreparedSend prepared = picker.prepare(wallet, order.request, upcoming);
    Plan plan = send(chain, prepared);
    assertEquals(preview.inputs(), plan.inputs());
    assertEquals(preview.fee(), plan.fee());
    checkSent(order, plan);
    outcomes.add("sent");
    outcomes.add(plan.change().isZero() ? "changeless" : "with change");
    if (plan.followUp().isPresent() && random.nextBoolean()) {
      // A follow-up obeys the rules on pending change like any other send.
      if (order.ownChange == OwnChange.NEVER || wallet.getPendingTransactions().size() > 20) {
        chain.mine();
      }
      if (order.ownChange != OwnChange.NEVER || order.unrestricted) {
        assertTrue(
            send(chain, prepared.followUp().orElseThrow())
                .inputs()
                .containsAll(plan.followUp().orElseThrow().inputs()));
        outcomes.add("followed up");
      }
    }
  }

  private Order order(List<TransactionOutput> coins) {
    Order order = new Order();
    long amount =
        oneIn(10)
            ? random.nextLong(1_000, 4_000_000)
            : (long) Math.pow(10, random.nextDouble(3, 5.7));
    SendRequest request =
        request(
            stranger(),
            amount,
            oneIn(3) ? random.nextLong(1_000, 1_010) : random.nextLong(1_000, 60_000));
    request.shuffleOutputs = false;
    request.emptyWallet = oneIn(40);
    if (!request.emptyWallet) {
      request.recipientsPayFees = oneIn(6);
      while (oneIn(5)) {
        request.tx.addOutput(Coin.valueOf(random.nextLong(1_000, 100_000)), stranger());
      }
      if (oneIn(10)) {
        request.tx.addOutput(
            Coin.ZERO, ScriptBuilder.createOpReturnScript(new byte[random.nextInt(2, 80)]));
      }
      request.changeAddress = oneIn(10) ? stranger() : null;
    }
    if (oneIn(10)) {
      order.required = any(coins);
      order.unrestricted = false;
      request.tx.addInput(order.required);
    }
    order.request = request;
    order.ownChange = any(List.of(OwnChange.values()));
    order.goal = any(List.of(Goal.values()));
    order.amount = request.tx.getOutputSum().value;
    order.outputs = request.tx.getOutputs().size();
    return order;
  }

  private CoinPicker policy(Order order, List<TransactionOutput> coins) {
    CoinPicker.Builder builder =
        CoinPicker.builder()
            .algorithm(oneIn(6) ? "auto" : any(CoinPicker.algorithms()))
            .seed(random.nextLong())
            .goal(order.goal)
            .groupByAddress(oneIn(5))
            .avoidMixedTypes(oneIn(5))
            .ownChange(order.ownChange)
            .payForParents(!oneIn(5));
    if (oneIn(3)) {
      builder.longTermRate(FeeRate.ofSatPerVb(random.nextInt(1, 30)));
    }
    if (oneIn(2)) {
      return builder.build();
    }
    order.unrestricted = false;
    switch (random.nextInt(6)) {
      case 0 -> {
        order.frozen = any(coins);
        builder.freeze(order.frozen.getOutPointFor());
      }
      case 1 -> {
        order.required = any(coins);
        builder.mustSpend(order.required.getOutPointFor());
      }
      case 2 -> {
        order.maxInputs = random.nextInt(1, 6);
        builder.maxInputs(order.maxInputs);
      }
      case 3 -> {
        order.maxFee = random.nextLong(500, 20_000);
        builder.maxFee(Coin.valueOf(order.maxFee));
      }
      case 4 -> builder.ignoreUnsolicitedBelow(Coin.valueOf(20_000));
      default -> builder.minDepth(random.nextInt(4));
    }
    return builder.build();
  }

  private void checkRefusal(
      Exception refusal, Order order, List<TransactionOutput> coins, Executable send) {
    byte[] before = order.request.tx.serialize();
    assertThrows(refusal.getClass(), send);
    assertArrayEquals(before, order.request.tx.serialize());
    if (refusal instanceof InsufficientMoneyException
        && order.unrestricted
        && !order.request.emptyWallet) {
      long rate = order.request.feePerKb.value;
      long confirmed =
          coins.stream()
              .filter(coin -> coin.getParentTransactionDepthInBlocks() > 0)
              .mapToLong(coin -> Math.max(0, effectiveValue(coin, rate)))
              .sum();
      assertTrue(
          confirmed < order.amount * 1000 + rate * order.request.tx.messageSize(),
          "the confirmed coins could have paid");
    }
    outcomes.add("refused");
  }

  private static long effectiveValue(TransactionOutput coin, long rate) {
    return coin.getValue().value * 1000
        - rate * (ScriptPattern.isP2WPKH(coin.getScriptPubKey()) ? 68 : 148);
  }

  private static void checkSent(Order order, Plan plan) {
    SendRequest request = order.request;
    long rate = request.feePerKb.value;
    List<TransactionOutput> spent =
        request.tx.getInputs().stream().map(TransactionInput::getConnectedOutput).toList();
    List<TransactionOutput> outputs = request.tx.getOutputs();
    long paid =
        outputs.stream().limit(order.outputs).mapToLong(output -> output.getValue().value).sum();
    long excess = plan.fee().value - plan.parentFee().value - (rate * plan.vsize() + 999) / 1000;
    boolean senderPays = !request.emptyWallet && !request.recipientsPayFees;

    // The dearest change here is a 43 vB output, or a 148 vB input, or 545 sat of dust.
    long costOfChange = 43 * rate / 1000 + Math.max(545, 148 * rate / 1000) + 2;
    boolean changeless = outputs.size() == order.outputs;
    boolean rounded =
        order.goal == Goal.PRIVACY
            && outputs.stream().allMatch(output -> output.getValue().value % 100 == 0);
    long slack = changeless ? costOfChange : rounded ? Math.min(999, costOfChange) : 0;
    assertTrue(excess >= 0 && excess <= (senderPays ? slack : 0), plan.toString());
    if (senderPays) {
      assertEquals(order.amount, paid);
    } else if (request.recipientsPayFees) {
      long topUp = order.amount - paid - plan.fee().value;
      assertTrue(topUp >= 0 && topUp < 546, "the recipients bear the fee, and at most top up dust");
    }
    outputs.forEach(
        output ->
            assertFalse(
                output
                    .getValue()
                    .isLessThan(Payment.of(output.getScriptBytes(), Coin.ZERO).dustLimit())));
    assertTrue(plan.fee().value <= order.maxFee && spent.size() <= order.maxInputs);
    assertFalse(order.frozen != null && spent.contains(order.frozen));
    assertTrue(order.required == null || spent.contains(order.required));
    assertTrue(
        order.required != null
            || request.recipientsPayFees
            || spent.stream().allMatch(coin -> effectiveValue(coin, rate) > 0));
  }
}
