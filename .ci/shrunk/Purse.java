package app;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Random;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.base.SegwitAddress;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.AbstractBlockChain.NewBlockType;
import org.bitcoinj.core.Block;
import org.bitcoinj.core.StoredBlock;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.KeyChainGroup;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletProtobufSerializer.WalletFactory;

/** A wallet that is fed by hand. */
final class Purse {
  static final Address STRANGER = SegwitAddress.fromHash(BitcoinNetwork.REGTEST, new byte[20]);
  private static final Random RANDOM = new Random(1);

  private final WalletFactory factory;
  Wallet wallet;

  Purse(WalletFactory factory, long... coins) {
    this.factory = factory;
    wallet =
        factory.create(
            BitcoinNetwork.REGTEST,
            KeyChainGroup.builder(BitcoinNetwork.REGTEST)
                .lookaheadSize(3)
                .fromRandom(ScriptType.P2WPKH)
                .build());
    for (long value : coins) {
      fund(value);
    }
  }

  TransactionOutput fund(long value) {
    return fund(value, wallet.freshReceiveAddress());
  }

  TransactionOutput fund(long value, Address address) {
    byte[] source = new byte[32];
    RANDOM.nextBytes(source);
    Transaction tx = new Transaction();
    tx.addInput(Sha256Hash.wrap(source), 0, ScriptBuilder.createEmpty());
    tx.addOutput(Coin.valueOf(value), address);
    mine(tx);
    return tx.getOutput(0);
  }

  void mine(Transaction tx) {
    Block header =
        new Block(
            4, tx.getTxId(), tx.getTxId(), Instant.now(), Block.EASIEST_DIFFICULTY_TARGET, 0, null);
    StoredBlock block =
        new StoredBlock(header, BigInteger.ONE, wallet.getLastBlockSeenHeight() + 1);
    wallet.receiveFromBlock(tx, block, NewBlockType.BEST_CHAIN, 0);
    wallet.notifyNewBestBlock(block);
  }

  /** Saves the wallet, and goes on with what is loaded from that. */
  void restart() throws Exception {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    wallet.saveToFileStream(file);
    wallet =
        Wallet.loadFromFileStream(
            new ByteArrayInputStream(file.toByteArray()), factory, false, false);
  }

  /** Returns a request at 10 sat/vB. */
  static SendRequest pay(long amount) {
    SendRequest request = SendRequest.to(STRANGER, Coin.valueOf(amount));
    request.feePerKb = Coin.valueOf(10_000);
    return request;
  }

  static SendRequest sweep() {
    SendRequest request = pay(0);
    request.emptyWallet = true;
    return request;
  }
}
