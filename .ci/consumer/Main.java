import dev.coinpicker.CoinPicker;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.base.SegwitAddress;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionBroadcast;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletTransaction;

/** Pays 50,000 sat from one coin of 51,100, which bitcoinj's own selector cannot. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws Exception {
    Context.propagate(new Context());
    Wallet wallet = Wallet.createDeterministic(BitcoinNetwork.REGTEST, ScriptType.P2WPKH);
    Transaction deposit = new Transaction();
    deposit.addInput(Sha256Hash.of(new byte[1]), 0, ScriptBuilder.createEmpty());
    deposit.addOutput(Coin.valueOf(51_100), wallet.freshReceiveAddress());
    deposit.getConfidence().setAppearedAtChainHeight(1);
    wallet.addWalletTransaction(new WalletTransaction(WalletTransaction.Pool.UNSPENT, deposit));
    List<Transaction> sent = new ArrayList<>();
    wallet.setTransactionBroadcaster(
        tx -> {
          sent.add(tx);
          return TransactionBroadcast.createMockBroadcast(tx, new CompletableFuture<>());
        });
    SendRequest request =
        SendRequest.to(
            SegwitAddress.fromHash(BitcoinNetwork.REGTEST, new byte[20]), Coin.valueOf(50_000));
    Properties properties = new Properties();

    // The block from README.md goes here.

    if (sent.size() != 1 || sent.get(0).getFee().value != 1_100) {
      throw new AssertionError("expected one send with a fee of 1,100 sat, not " + sent);
    }
    System.out.println("Sent " + sent.get(0).getTxId());
  }
}
