package dev.coinpicker.examples.simulator;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.examples.common.BadInputException;
import dev.coinpicker.examples.common.SignedSize;
import dev.coinpicker.model.FeeRate;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.UnreadableWalletException;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletProtobufSerializer;

/** Turns a wallet file's transactions into a workload. It only reads, and needs no password. */
final class WalletHistory {
  private WalletHistory() {}

  static Workload of(Path file) throws IOException {
    Wallet wallet;
    try (InputStream in = Files.newInputStream(file)) {
      wallet =
          Wallet.loadFromFileStream(
              in, WalletProtobufSerializer.WalletFactory.DEFAULT, false, true);
    } catch (UnreadableWalletException e) {
      throw new BadInputException(file + " is not a readable bitcoinj wallet");
    }
    List<Event> events = new ArrayList<>();
    inOrder(wallet).forEach(tx -> addEvents(wallet, tx, events));
    return new Workload(String.valueOf(file.getFileName()), false, events::stream);
  }

  /** By block and time, but never a transaction before its parent. */
  private static List<Transaction> inOrder(Wallet wallet) {
    Set<Transaction> all = wallet.getTransactions(false);
    Deque<Transaction> todo =
        new ArrayDeque<>(
            ImmutableList.sortedCopyOf(
                Comparator.comparingInt((Transaction tx) -> -tx.getConfidence().getDepthInBlocks())
                    .thenComparing(tx -> tx.updateTime().orElse(Instant.EPOCH))
                    .thenComparing(Transaction::getTxId),
                all));
    Set<Transaction> ordered = new LinkedHashSet<>();
    while (!todo.isEmpty()) {
      todo.element().getInputs().stream()
          .map(input -> wallet.getTransaction(input.getOutpoint().hash()))
          .filter(parent -> all.contains(parent) && !ordered.contains(parent))
          .findFirst()
          .ifPresentOrElse(todo::push, () -> ordered.add(todo.pop()));
    }
    return List.copyOf(ordered);
  }

  private static void addEvents(Wallet wallet, Transaction tx, List<Event> events) {
    List<TransactionOutput> own =
        tx.getOutputs().stream().filter(output -> output.isMine(wallet)).toList();
    Coin spent = tx.getValueSentFromMe(wallet);
    if (spent.isZero()) {
      own.forEach(output -> events.add(new Event(output.getValue().value, FeeRate.ZERO)));
      return;
    }
    // The fee is unknown only where others added inputs; the wallet's whole loss then counts as
    // paid.
    Coin fee = Objects.requireNonNullElse(tx.getFee(), Coin.ZERO);
    long paid =
        spent.value - fee.value - own.stream().mapToLong(output -> output.getValue().value).sum();
    events.add(new Event(-paid, FeeRate.of(fee, SignedSize.of(tx, wallet))));
  }
}
