package dev.coinpicker.examples.wallet;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import java.io.IOException;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;

/** Wires CoinPicker into a bitcoinj send. This is the part to copy into your own wallet. */
record Sender(CoinPicker picker, Wallet wallet, Publisher publisher) {
  /** Takes a transaction that the wallet has committed. */
  interface Publisher {
    void saveThenBroadcast(Transaction tx) throws IOException;
  }

  /** Sends a request. Only look-ahead algorithms need the upcoming payments. */
  PreparedSend send(SendRequest request, List<Payment> upcoming)
      throws InsufficientMoneyException, IOException {
    PreparedSend prepared = picker.prepare(wallet, request, upcoming); // sets request.coinSelector
    send(prepared);
    return prepared;
  }

  /** Sends what is prepared already, such as a {@link PreparedSend#followUp()}. */
  void send(PreparedSend prepared) throws InsufficientMoneyException, IOException {
    // wallet.sendCoins works as well, but may broadcast before the wallet file is saved.
    Transaction tx = wallet.sendCoinsOffline(prepared.request());
    publisher.saveThenBroadcast(tx);
  }

  static SendRequest request(List<Payment> payments, FeeRate rate) {
    Transaction tx = new Transaction();
    payments.forEach(
        payment -> tx.addOutput(new TransactionOutput(tx, payment.amount(), payment.script())));
    SendRequest request = SendRequest.forTx(tx);
    request.feePerKb = Coin.valueOf(rate.satPerKvB());
    return request;
  }
}
