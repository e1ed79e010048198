package dev.coinpicker.examples.wallet;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import com.google.common.collect.ImmutableList;
import dev.coinpicker.examples.common.SignedSize;
import dev.coinpicker.examples.common.Table;
import dev.coinpicker.model.FeeRate;
import java.util.Comparator;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence;
import org.bitcoinj.wallet.Wallet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "history",
    description = "List the transactions, with their state and real fee rate.")
final class History extends Action {
  private static final Comparator<Transaction> OLDEST_FIRST =
      Comparator.comparingInt((Transaction tx) -> -tx.getConfidence().getDepthInBlocks())
          .thenComparing(Transaction.SORT_TX_BY_UPDATE_TIME.reversed());

  @Option(names = "--dry-run", description = "The same: this command sends nothing.")
  boolean dryRun;

  @Override
  void run() throws Exception {
    try (WalletFolder folder = online()) {
      Wallet wallet = folder.wallet;
      Table table = new Table("transaction", "sat", "fee", "rate", "state", "memo");
      for (Transaction tx :
          ImmutableList.sortedCopyOf(OLDEST_FIRST, wallet.getTransactions(true))) {
        // A stranger's fee is unknown, since the wallet has not seen the coins that it spends.
        Coin fee = tx.getFee();
        table.add(
            tx.getTxId(),
            tx.getValueSentToMe(wallet)
                .subtract(fee == null ? tx.getValueSentFromMe(wallet) : tx.getInputSum()),
            fee == null ? "" : fee,
            fee == null ? "" : FeeRate.of(fee, SignedSize.of(tx, wallet)),
            state(tx.getConfidence()),
            CharMatcher.javaIsoControl().replaceFrom(Strings.nullToEmpty(tx.getMemo()), ' '));
      }
      table.print(out());
    }
  }

  private static String state(TransactionConfidence confidence) {
    return switch (confidence.getConfidenceType()) {
      case BUILDING -> "confirmed, depth " + confidence.getDepthInBlocks();
      case DEAD ->
          confidence.getOverridingTxId() == null
              ? "dead"
              : "replaced by " + confidence.getOverridingTxId().toString().substring(0, 8);
      case IN_CONFLICT -> "in conflict";
      case PENDING, UNKNOWN -> "pending";
    };
  }
}
