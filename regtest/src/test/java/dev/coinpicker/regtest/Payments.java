package dev.coinpicker.regtest;

import com.google.common.collect.Lists;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.Warning;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.Script;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;

/** The new sends that a wallet's owner makes. */
final class Payments {
  private final Life life;
  private final Sender sender;

  Payments(Life life, Sender sender) {
    this.life = life;
    this.sender = sender;
  }

  private Payment anyPayment() {
    return life.payment((long) Math.pow(10, life.random.nextDouble(3, life.oneIn(6) ? 6.5 : 5)));
  }

  private Order order(String kind, SendRequest request, List<Payment> payments) {
    return new Order(kind, () -> life.picker().prepare(life.wallet, request)).paying(payments);
  }

  void pay() throws Exception {
    List<Payment> payments = List.of(anyPayment());
    SendRequest request = life.request(payments);
    request.recipientsPayFees = life.oneIn(10);
    request.emptyWallet = life.oneIn(100);
    if (life.oneIn(10)) {
      request.allowUnconfirmed();
    }
    Order order = order(request.emptyWallet ? "sweep" : "payment", request, payments);
    order.isSweep = request.emptyWallet;
    if (request.recipientsPayFees || request.emptyWallet) {
      order.takingFeeFrom(order.payments.keySet());
    }
    sender.send(order);
  }

  void payAnExactFee() throws Exception {
    List<Payment> payments = List.of(anyPayment());
    Coin fee = Coin.valueOf((long) Math.pow(10, life.random.nextDouble(2, 4.3)));
    Order order =
        new Order(
            "exact fee", () -> life.picker().prepare(life.wallet, life.request(payments)).fee(fee));
    order.exactFee = fee;
    sender.send(order.paying(payments));
  }

  /** Pays several recipients, of whom some bear the fee. */
  void takeTheFeeFromSome() throws Exception {
    List<Payment> payments =
        Stream.generate(this::anyPayment).limit(life.random.nextInt(2, 5)).toList();
    int[] bearers = life.random.ints(2, 0, payments.size()).distinct().toArray();
    sender.send(
        new Order(
                "fee from some",
                () ->
                    life.picker().prepare(life.wallet, life.request(payments)).takeFeeFrom(bearers))
            .paying(payments)
            .takingFeeFrom(
                Arrays.stream(bearers)
                    .mapToObj(bearer -> Script.parse(payments.get(bearer).script()))
                    .toList()));
  }

  /** Pays the partner, who adds a coin, as in a payjoin. */
  void payJointly() throws Exception {
    TransactionOutput coin = life.partner.lend();
    List<Payment> payments =
        List.of(
            Payment.of(life.partner.script.program(), coin.getValue().add(anyPayment().amount())),
            anyPayment());
    SendRequest request = life.request(payments);
    request.tx.addInput(TestNetwork.copy(coin.getParentTransaction()).getOutput(coin.getIndex()));
    sender.send(
        new Order(
                "joint",
                () -> {
                  PreparedSend send = life.picker().prepare(life.wallet, request);
                  return coin.getScriptPubKey().equals(Faucet.SCRIPT)
                      ? send.inputSize(coin.getOutPointFor(), Partner.FAUCET_INPUT_VSIZE)
                      : send;
                })
            .paying(payments));
  }

  /** Pays the wallet itself, much or in many parts, which makes families and then joins them. */
  void payItself() throws Exception {
    List<Payment> payments = Lists.newArrayList(life.payment(1_000));
    long balance = life.wallet.getBalance(life.picker().selector(life.wallet, FeeRate.ZERO)).value;
    int parts = life.random.nextInt(2, 14);
    long each = balance / (life.oneIn(4) ? parts + 1 : 4 * parts);
    for (int i = 0; i < parts; i++) {
      payments.add(
          Payment.of(life.wallet.freshReceiveAddress(), Coin.valueOf(Math.max(1_000, each - i))));
    }
    sender.send(order("fan-out", life.request(payments), payments));
  }

  /** Makes payments that each spend the change of the one before. */
  void chain() throws Exception {
    CoinPicker newest = life.picker().toBuilder().algorithm("lifo").preferConfirmed(false).build();
    for (int links = life.random.nextInt(5, 28); links > 0; links--) {
      List<Payment> payments = List.of(life.payment(1_000));
      SendRequest request = life.request(payments);
      request.tx.setVersion(1);
      sender.send(
          new Order("link", () -> newest.prepare(life.wallet, request)).paying(payments),
          Sender.Way.AT_ONCE);
    }
  }

  /** Abandons a payment and makes it again, heeding the warning that it could be made twice. */
  void payAgain() throws Exception {
    List<Payment> payments = List.of(anyPayment());
    Optional<Ledger.Version> lost =
        sender.send(order("payment", life.request(payments), payments), Sender.Way.ABANDONED);
    if (lost.isEmpty()) {
      return;
    }
    CoinPicker picker = life.picker();
    SendRequest request = life.request(payments);
    boolean warned;
    try {
      warned =
          picker.preview(life.wallet, request).warnings().stream()
              .anyMatch(warning -> warning.kind() == Warning.Kind.MAY_PAY_TWICE);
    } catch (InsufficientMoneyException | Wallet.TransactionCompletionException refusal) {
      return;
    }
    CoinPicker careful =
        warned
            ? picker.toBuilder().mustSpend(lost.get().tx().getInput(0).getOutpoint()).build()
            : picker;
    Order again = new Order("payment made again", () -> careful.prepare(life.wallet, request));
    again.earlier = lost.get();
    sender.send(again.paying(payments), Sender.Way.AT_ONCE);
  }

  void consolidate() throws Exception {
    FeeRate rate = FeeRate.ofSatPerKvB(life.random.nextLong(1_000, 4_000));
    Coin budget = Coin.valueOf(life.random.nextLong(300, 5_000));
    sender.send(
        new Order("consolidation", () -> life.picker().consolidate(life.wallet, rate, budget)));
  }

  void freeze() {
    List<TransactionOutput> coins = life.coins();
    if (life.frozen.size() > 2) {
      WalletSettings.of(life.wallet).unfreeze(life.frozen);
      life.frozen.clear();
    } else if (!coins.isEmpty()) {
      life.frozen.add(life.any(coins).getOutPointFor());
      WalletSettings.of(life.wallet).freeze(life.frozen);
    }
  }
}
