package dev.coinpicker.examples.common;

import com.google.common.primitives.Longs;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.base.SegwitAddress;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.AbstractBlockChain;
import org.bitcoinj.core.Block;
import org.bitcoinj.core.StoredBlock;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.KeyChainGroup;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletTransaction;

/** A real bitcoinj wallet that is fed by hand, for simulations. */
public final class OfflineWallet extends Wallet {
  /** Somebody else's P2WPKH address. */
  public static final Address STRANGER =
      SegwitAddress.fromHash(BitcoinNetwork.REGTEST, new byte[20]);

  private static final AtomicLong RECEIVED = new AtomicLong();

  public OfflineWallet() {
    super(
        BitcoinNetwork.REGTEST,
        KeyChainGroup.builder(BitcoinNetwork.REGTEST)
            .lookaheadSize(1)
            .fromRandom(ScriptType.P2WPKH)
            .build());
  }

  /** Receives one confirmed transaction. */
  public Transaction receive(Address address, int depth, long... values) {
    Transaction tx = deposit(address, values);
    file(tx, depth, WalletTransaction.Pool.UNSPENT);
    return tx;
  }

  private static Transaction deposit(Address address, long... values) {
    Transaction tx = new Transaction();
    tx.addInput(
        Sha256Hash.of(Longs.toByteArray(RECEIVED.incrementAndGet())),
        0,
        ScriptBuilder.createEmpty());
    for (long value : values) {
      tx.addOutput(Coin.valueOf(value), address);
    }
    return tx;
  }

  private void file(Transaction tx, int depth, WalletTransaction.Pool pool) {
    tx.getConfidence().setAppearedAtChainHeight(1);
    tx.getConfidence().setDepthInBlocks(depth);
    addWalletTransaction(new WalletTransaction(pool, tx));
  }

  /** Commits a completed transaction and confirms it. */
  public void confirm(Transaction tx, int height) {
    commitTx(tx);
    Block header =
        new Block(
            4,
            tx.getTxId(),
            tx.getTxId(),
            Instant.ofEpochSecond(height),
            Block.EASIEST_DIFFICULTY_TARGET,
            0,
            null);
    receiveFromBlock(
        tx,
        new StoredBlock(header, BigInteger.ONE, height),
        AbstractBlockChain.NewBlockType.BEST_CHAIN,
        0);
  }

  /** Drops the transactions that hold no coin, since bitcoinj scans all of them at every send. */
  public void forgetSpent() {
    Map<Sha256Hash, Transaction> spent = getTransactionPool(WalletTransaction.Pool.SPENT);
    spent.keySet().forEach(transactions::remove);
    spent.clear();
  }

  /** Skipped: bitcoinj runs this over the whole history at every transaction. */
  @Override
  public void isConsistentOrThrow() {}
}
