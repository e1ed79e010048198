package dev.coinpicker.regtest;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.Comparators;
import com.google.common.collect.Lists;
import dev.coinpicker.model.Payment;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Block;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.FullPrunedBlockChain;
import org.bitcoinj.core.NetworkParameters;
import org.bitcoinj.core.PrunedException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.core.VerificationException;
import org.bitcoinj.params.RegTestParams;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.store.BlockStoreException;
import org.bitcoinj.store.MemoryFullPrunedBlockStore;
import org.bitcoinj.wallet.Wallet;

/** A chain of bitcoinj's own classes, for machines without a node. It verifies every signature. */
final class EmbeddedChain implements Chain {
  private final Wallet wallet;
  private final FullPrunedBlockChain chain;
  private final Map<TransactionOutPoint, TransactionOutput> outputs = new HashMap<>();
  private final Map<TransactionOutPoint, Transaction> spenders = new HashMap<>();
  private final List<Transaction> mempool = new ArrayList<>();
  private final List<Block> blocks = new ArrayList<>();
  private final Deque<Faucet.Reward> rewards = new ArrayDeque<>();

  EmbeddedChain(Supplier<Wallet> newWallet) throws BlockStoreException {
    Context.propagate(new Context());
    wallet = newWallet.get();
    NetworkParameters params = RegTestParams.get();
    chain = new FullPrunedBlockChain(params, wallet, new MemoryFullPrunedBlockStore(params, 10));
    // Its script check ignores witnesses, so submit() does that part.
    chain.setRunScripts(false);
    for (int i = 0; i < Faucet.MATURITY; i++) {
      mine();
    }
  }

  @Override
  public String description() {
    return "an embedded chain of bitcoinj's classes, with every signature verified";
  }

  @Override
  public Wallet wallet() {
    return wallet;
  }

  /** Returns the blocks from height 1 on. */
  List<Block> blocks() {
    return Collections.unmodifiableList(blocks);
  }

  List<Transaction> pending() {
    return List.copyOf(mempool);
  }

  @Override
  public void fund(List<Payment> payments) {
    // Each call mines a block, so the oldest reward is always mature.
    admit(Faucet.pay(payments, List.of(rewards.remove())));
    mine();
  }

  @Override
  public Receipt submit(Transaction sent) throws IOException {
    // As over a wire: nothing that the wallet has attached to its own copy is trusted.
    Transaction tx = Transaction.read(ByteBuffer.wrap(sent.serialize()));
    Coin fee = tx.getOutputSum().negate();
    try {
      Transaction.verify(BitcoinNetwork.REGTEST, tx);
      for (TransactionInput input : tx.getInputs()) {
        TransactionOutput spent = outputs.get(input.getOutpoint());
        Transaction rival = spenders.get(input.getOutpoint());
        if (spent == null || (rival != null && !isReplaceable(rival))) {
          throw new VerificationException(input.getOutpoint() + " is spent or unknown");
        }
        input
            .getScriptSig()
            .correctlySpends(
                tx,
                input.getIndex(),
                input.getWitness(),
                spent.getValue(),
                spent.getScriptPubKey(),
                Script.ALL_VERIFY_FLAGS);
        fee = fee.add(spent.getValue());
      }
      if (fee.isNegative()) {
        throw new VerificationException("the outputs exceed the inputs");
      }
    } catch (VerificationException e) {
      throw new IOException("the chain refuses " + tx.getTxId() + ": " + e.getMessage(), e);
    }
    admit(tx);
    return new Receipt(fee, tx.getVsize());
  }

  /** Only a transaction that signals, and has no children, gives way. */
  private boolean isReplaceable(Transaction tx) {
    return tx.isOptInFullRBF()
        && mempool.contains(tx)
        && tx.getOutputs().stream()
            .noneMatch(output -> spenders.containsKey(output.getOutPointFor()));
  }

  private void admit(Transaction tx) {
    for (TransactionInput input : tx.getInputs()) {
      Transaction replaced = spenders.get(input.getOutpoint());
      if (replaced != null) {
        mempool.remove(replaced);
        spenders.values().removeIf(replaced::equals);
        replaced.getOutputs().forEach(output -> outputs.remove(output.getOutPointFor()));
      }
      spenders.put(input.getOutpoint(), tx);
    }
    for (int i = 0; i < tx.getOutputs().size(); i++) {
      outputs.put(new TransactionOutPoint(i, tx.getTxId()), tx.getOutput(i));
    }
    mempool.add(tx);
  }

  @Override
  public void mine() {
    mine(mempool);
    mempool.clear();
  }

  @Override
  public void mineEmpty() {
    mine(List.of());
  }

  private void mine(List<Transaction> txs) {
    Block tip = chain.getChainHead().getHeader();
    int height = chain.getBestChainHeight() + 1;
    Transaction coinbase =
        Transaction.coinbase(new ScriptBuilder().number(height).number(0).build().program());
    TransactionOutput reward =
        coinbase.addOutput(RegTestParams.get().getBlockInflation(height), Faucet.SCRIPT);
    rewards.add(new Faucet.Reward(reward.getOutPointFor(), reward.getValue()));
    outputs.put(reward.getOutPointFor(), reward);

    // SPV wallets skip blocks from a week before their keys, and refuse those from the future.
    Instant recent = Instant.now().minus(1, ChronoUnit.DAYS).truncatedTo(ChronoUnit.SECONDS);
    Block block =
        new Block(
            Block.BLOCK_VERSION_BIP66,
            tip.getHash(),
            null,
            Comparators.max(tip.time().plusSeconds(1), recent),
            tip.getDifficultyTarget(),
            0,
            Lists.asList(coinbase, txs.toArray(Transaction[]::new)));
    block.solve();
    blocks.add(block);
    try {
      checkState(chain.add(block), "the block did not connect");
    } catch (PrunedException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {}
}
