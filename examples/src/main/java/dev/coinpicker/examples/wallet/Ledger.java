package dev.coinpicker.examples.wallet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import dev.coinpicker.model.Payment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.Wallet;

/**
 * Every transaction that was ever made for a queue, and what each queue's rows said.
 *
 * <p>A transaction names its batch in its memo, which reaches the wallet file in the same write as
 * it does. But a wallet forgets transactions that may still confirm, and a replay brings them back
 * without memos. So they are copied to a file of their own, from which nothing is removed.
 */
final class Ledger {
  private static final String PREFIX = "queue:";
  private static final int FORMAT = 1;
  private static final HexFormat HEX = HexFormat.of();

  /**
   * @param payments all outputs, change included
   */
  record Sent(
      Sha256Hash id,
      String batch,
      Instant time,
      List<TransactionOutPoint> inputs,
      List<Payment> payments) {}

  private record Stored(int format, List<StoredTx> transactions, Map<String, Set<String>> rows) {}

  /** Holds no signatures, so that the file gives nobody an abandoned transaction to send. */
  private record StoredTx(
      String id, String batch, long time, List<String> inputs, List<String> outputs) {
    static StoredTx of(Transaction tx, String batch) {
      return new StoredTx(
          tx.getTxId().toString(),
          batch,
          tx.updateTime().orElseGet(Instant::now).getEpochSecond(),
          tx.getInputs().stream().map(input -> input.getOutpoint().toString()).toList(),
          tx.getOutputs().stream()
              .map(out -> HEX.formatHex(out.getScriptBytes()) + ":" + out.getValue())
              .toList());
    }

    Sent read() {
      return new Sent(
          Sha256Hash.wrap(id),
          requireNonNull(batch),
          Instant.ofEpochSecond(time),
          inputs.stream()
              .map(text -> text.split(":", 2))
              .map(
                  part ->
                      new TransactionOutPoint(Long.parseLong(part[1]), Sha256Hash.wrap(part[0])))
              .toList(),
          outputs.stream()
              .map(text -> text.split(":", 2))
              .map(part -> Payment.of(HEX.parseHex(part[0]), Coin.valueOf(Long.parseLong(part[1]))))
              .toList());
    }
  }

  private final Path file;
  private final Stored stored = new Stored(FORMAT, new ArrayList<>(), new TreeMap<>());
  private final Map<Sha256Hash, Sent> byId = new LinkedHashMap<>();
  private final Map<TransactionOutPoint, Sent> byInput = new HashMap<>();

  Ledger(Path file) throws IOException {
    this.file = file;
    if (Files.notExists(file)) {
      return;
    }
    try {
      Stored read = new Gson().fromJson(Files.readString(file), Stored.class);
      if (read.format != FORMAT) {
        throw new JsonParseException("format " + read.format);
      }
      read.transactions.forEach(this::add);
      stored.rows.putAll(read.rows);
    } catch (RuntimeException e) {
      throw new IOException(
          "cannot read "
              + file
              + ", the record of paid queues: it is damaged or from a newer version",
          e);
    }
  }

  static String memo(String batch) {
    return PREFIX + batch;
  }

  static Optional<String> batchOf(Transaction tx) {
    return Optional.ofNullable(tx.getMemo())
        .filter(memo -> memo.startsWith(PREFIX))
        .map(memo -> memo.substring(PREFIX.length()));
  }

  private void add(StoredTx tx) {
    Sent sent = tx.read();
    stored.transactions.add(tx);
    byId.put(sent.id, sent);
    sent.inputs.forEach(input -> byInput.put(input, sent));
  }

  /** Copies the wallet's new queue transactions, and gives the memo back to those that lost it. */
  void update(Wallet wallet) throws IOException {
    int before = byId.size();
    for (Transaction tx : wallet.getTransactions(true)) {
      if (tx.getMemo() == null) {
        Optional.ofNullable(byId.get(tx.getTxId()))
            .or(() -> versionOf(tx, wallet))
            .ifPresent(sent -> tx.setMemo(memo(sent.batch)));
      }
      if (!byId.containsKey(tx.getTxId())) {
        batchOf(tx).ifPresent(batch -> add(StoredTx.of(tx, batch)));
      }
    }
    if (byId.size() > before) {
      save();
    }
  }

  /**
   * A bump that was made elsewhere has no memo, but shares a coin and a payee with the original.
   */
  private Optional<Sent> versionOf(Transaction tx, Wallet wallet) {
    return tx.getInputs().stream()
        .map(TransactionInput::getOutpoint)
        .map(byInput::get)
        .filter(
            sent ->
                sent != null
                    && tx.getOutputs().stream()
                        .anyMatch(
                            output ->
                                !output.isMine(wallet)
                                    && sent.payments.stream()
                                        .anyMatch(
                                            payment ->
                                                Arrays.equals(
                                                    payment.script(), output.getScriptBytes()))))
        .findAny();
  }

  Collection<Sent> transactions() {
    return byId.values();
  }

  Optional<Sent> transaction(Sha256Hash id) {
    return Optional.ofNullable(byId.get(id));
  }

  /** Returns the digests of a batch's rows. The batches of earlier releases have none. */
  Set<String> rows(String batch) {
    return stored.rows.getOrDefault(batch, Set.of());
  }

  void addRows(String batch, Collection<String> digests) throws IOException {
    if (stored.rows.computeIfAbsent(batch, none -> new TreeSet<>()).addAll(digests)) {
      save();
    }
  }

  private void save() throws IOException {
    Path next = file.resolveSibling(file.getFileName() + ".new");
    Files.writeString(
        next,
        new Gson().toJson(stored),
        UTF_8,
        StandardOpenOption.CREATE,
        StandardOpenOption.TRUNCATE_EXISTING,
        StandardOpenOption.SYNC);
    Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
