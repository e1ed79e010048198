package dev.coinpicker.examples.wallet;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.ActiveSetting;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.examples.common.Table;
import dev.coinpicker.model.FeeRate;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.Wallet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The commands that show something. */
final class Views {
  private Views() {}

  @Command(name = "address", description = "Print a new receiving address.")
  static final class NewAddress extends Action {
    @Option(names = "--legacy", description = "P2PKH instead of P2WPKH.")
    private boolean legacy;

    @Override
    void run() throws Exception {
      try (WalletFolder folder = offline()) {
        Address address =
            folder.wallet.freshReceiveAddress(legacy ? ScriptType.P2PKH : ScriptType.P2WPKH);
        folder.save();
        out().println(address);
      }
    }
  }

  @Command(name = "balance", description = "Print the balance, and how much of it may be spent.")
  static final class Balance extends Action {
    @Mixin RateOption fee = new RateOption();

    @Override
    void run() throws Exception {
      CoinPicker picker = settings().build();
      try (WalletFolder folder = online()) {
        Table table = new Table("", "sat");
        table.add("total", folder.wallet.getBalance(Wallet.BalanceType.ESTIMATED));
        table.add(
            "spendable at " + fee.rate,
            folder.wallet.getBalance(picker.selector(folder.wallet, fee.rate)));
        table.print(out());
      }
    }
  }

  @Command(name = "coins", description = "List the unspent coins.")
  static final class Coins extends Action {
    @Override
    void run() throws Exception {
      CoinPicker picker = settings().build();
      try (WalletFolder folder = online()) {
        Wallet wallet = folder.wallet;
        Set<TransactionOutPoint> frozen = WalletSettings.of(wallet).frozen();
        CoinSelector selector = picker.selector(wallet, FeeRate.ZERO);
        // Asking for the coins of a selection, rather than its total, would count as a sweep.
        Set<TransactionOutput> spendable =
            wallet.calculateAllSpendCandidates().stream()
                .filter(
                    coin ->
                        selector
                            .select(BitcoinNetwork.MAX_MONEY, List.of(coin))
                            .totalValue()
                            .isPositive())
                .collect(Collectors.toSet());
        Table table = new Table("coin", "sat", "depth", "address", "state");
        for (TransactionOutput coin :
            ImmutableList.sortedCopyOf(
                Comparator.comparing(TransactionOutput::getValue).reversed(),
                wallet.getUnspents())) {
          TransactionOutPoint name = coin.getOutPointFor();
          table.add(
              name,
              coin.getValue(),
              Math.max(0, coin.getParentTransactionDepthInBlocks()),
              coin.getScriptPubKey().getToAddress(wallet.network(), true),
              frozen.contains(name) ? "frozen" : spendable.contains(coin) ? "" : "held back");
        }
        table.print(out());
      }
    }
  }

  @Command(name = "settings", description = "List every setting in force, and where it comes from.")
  static final class Settings extends Action {
    @Override
    void run() throws Exception {
      CoinPicker picker = settings().build();
      try (WalletFolder folder = offline()) {
        for (ActiveSetting setting : picker.settingsFor(folder.wallet)) {
          out()
              .printf(
                  "%-56s # %s%n", setting.key() + "=" + setting.value(), source(setting.source()));
        }
      }
    }

    private String source(ActiveSetting.Source source) {
      return switch (source) {
        case DEFAULT -> "default";
        case LOADED -> settingsFile().map(Path::toString).orElse("default of the jar");
        case WALLET_FILE -> "wallet file";
        case BUILDER, WALLET_FACTORY -> "program";
      };
    }
  }
}
