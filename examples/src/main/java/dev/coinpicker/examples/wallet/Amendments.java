package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.examples.spv.RefusedException;
import dev.coinpicker.model.FeeRate;
import java.io.IOException;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands for after the send. */
final class Amendments {
  private Amendments() {}

  private static final String TXID_HELP =
      "A pending transaction's id, or the start of it; see 'history'.";

  private abstract static class OnPending extends Spending {
    @Parameters(paramLabel = "TXID", description = TXID_HELP)
    private String id;

    abstract PreparedSend prepare(
        CoinPicker picker, WalletFolder folder, Transaction tx, FeeRate rate)
        throws InsufficientMoneyException;

    @Override
    final void run() throws Exception {
      TxIds.checkForm(id);
      CoinPicker picker = options.applyTo(settings()).build();
      FeeRate rate = options.fee.relayable();
      try (WalletFolder folder = online()) {
        Transaction tx = TxIds.transaction(id, folder.wallet);
        PreparedSend prepared = prepare(picker, folder, tx, rate);
        try {
          send(picker, folder, prepared);
        } catch (RefusedException e) {
          // Otherwise the wallet would go on taking what the node holds for replaced.
          Transaction refused = prepared.request().tx;
          picker.abandon(folder.wallet, refused);
          throw new IOException(
              "the node has not accepted %s, so it is abandoned, and %s stands as before"
                  .formatted(refused.getTxId(), tx.getTxId()),
              e);
        }
      }
    }
  }

  /** A node never says why it refuses, so name the one reason that we can foresee. */
  private static PreparedSend ifNodeReplaces(
      WalletFolder folder, Transaction tx, PreparedSend replacement) {
    checkState(
        tx.isOptInFullRBF() || !folder.followsStandIn(),
        "this node replaces only what was sent with the setting replaceable=true; try speed-up");
    return replacement;
  }

  @Command(name = "bump", description = "Replace a pending payment by one at a higher --fee-rate.")
  static final class Bump extends OnPending {
    @Option(
        names = "--recipients-pay",
        description = "Take the increase out of the amounts, not out of the change.")
    private boolean recipientsPay;

    @Override
    PreparedSend prepare(CoinPicker picker, WalletFolder folder, Transaction tx, FeeRate rate)
        throws InsufficientMoneyException {
      checkArgument(
          !recipientsPay || !Batch.paidBy(tx),
          "this pays a row of a queue, whose amount must stay; drop --recipients-pay");
      PreparedSend bump = picker.bumpFee(folder.wallet, tx, rate);
      bump.request().recipientsPayFees |= recipientsPay;
      try {
        bump.preview();
      } catch (InsufficientMoneyException e) {
        throw new InsufficientMoneyException(
            e.missing, e.getMessage() + "; --recipients-pay takes the increase from the amounts");
      }
      return ifNodeReplaces(folder, tx, bump);
    }
  }

  @Command(
      name = "cancel",
      description = "Replace a pending payment by one to this wallet. The original may still win.")
  static final class Cancel extends OnPending {
    @Override
    PreparedSend prepare(CoinPicker picker, WalletFolder folder, Transaction tx, FeeRate rate) {
      return ifNodeReplaces(folder, tx, picker.cancel(folder.wallet, tx, rate));
    }
  }

  @Command(
      name = "speed-up",
      description = "Lift a pending transaction to --fee-rate with a child.")
  static final class SpeedUp extends OnPending {
    @Option(
        names = "--parent-fee",
        paramLabel = "AMOUNT",
        description = "The fee that it pays, which the wallet cannot know of an incoming payment.")
    private @Nullable Coin parentFee;

    @Override
    PreparedSend prepare(CoinPicker picker, WalletFolder folder, Transaction tx, FeeRate rate) {
      checkArgument(
          parentFee != null || tx.getFee() != null || !tx.isPending(),
          "the wallet cannot know the fee of an incoming payment; give it with --parent-fee");
      return parentFee == null
          ? picker.speedUp(folder.wallet, tx, rate)
          : picker.speedUp(folder.wallet, tx, rate, parentFee);
    }
  }

  @Command(
      name = "abandon",
      description =
          "Give up a pending transaction that the node does not take, and free its coins.")
  static final class Abandon extends Action {
    @Parameters(paramLabel = "TXID", description = TXID_HELP)
    private String id;

    @Override
    void run() throws Exception {
      TxIds.checkForm(id);
      CoinPicker picker = settings().build();
      try (WalletFolder folder = online()) {
        Transaction tx = TxIds.transaction(id, folder.wallet);
        checkArgument(
            tx.isPending() && tx.getValueSentFromMe(folder.wallet).isPositive(),
            "%s is not a pending send of this wallet; see 'history'",
            tx.getTxId());
        checkState(
            !folder.nodeTakes(tx),
            "the node holds %s and may mine it; 'cancel' tries to take it back",
            tx.getTxId());
        picker.abandon(folder.wallet, tx);
        folder.save();
        out()
            .println(
                "Abandoned " + tx.getTxId() + ". If another node has it, it can still confirm.");
      }
    }
  }

  @Command(
      name = "consolidate",
      description = "Merge the coins that are cheaper to spend at --fee-rate than later.")
  static final class Consolidate extends Spending {
    @Option(
        names = "--budget",
        paramLabel = "AMOUNT",
        description = "The most to pay in fees. Default: 10000sat.")
    private Coin budget = Coin.valueOf(10_000);

    @Override
    void run() throws Exception {
      options.noteUnusedAlgorithm(out());
      CoinPicker picker = options.applyTo(settings()).build();
      FeeRate rate = options.fee.relayable();
      try (WalletFolder folder = online()) {
        send(picker, folder, picker.consolidate(folder.wallet, rate, budget));
      }
    }
  }
}
