package app;

import static app.Purse.pay;
import static app.Purse.sweep;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.CoinPickerWallet;
import dev.coinpicker.FeeCapException;
import dev.coinpicker.LeftOut;
import dev.coinpicker.Plan;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.SettingsException;
import dev.coinpicker.TooLargeException;
import dev.coinpicker.UnavailableMoneyException;
import dev.coinpicker.UnsupportedRequestException;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.Warning;
import dev.coinpicker.model.FeeRate;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.concurrent.Callable;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.LegacyAddress;
import org.bitcoinj.base.Network;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.KeyChainGroup;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletProtobufSerializer.WalletFactory;

/** Uses all that a shrinker could break, and throws if an answer is not the expected one. */
public final class Main {
  private static final FeeRate RATE = FeeRate.ofSatPerVb(10);
  private static final CoinPicker PICKER = CoinPicker.builder().build();

  private Main() {}

  public static void main(String[] args) throws Exception {
    Context.propagate(new Context());
    for (WalletFactory factory : Arrays.asList(WalletFactory.DEFAULT, PICKER.walletFactory())) {
      everyAlgorithmPays(factory);
      sweepIsToldFromQuery(factory);
      plainSelectorKeepsItsGuards(factory);
      plainSelectorFollowsTheFeeLoop(factory);
      enumsKeepTheirMeaning(factory);
      bumpAndGuardsOutlastRestart(factory);
    }
    factoryWalletNeedsNoPrepare();
    subclassIsRecognised();
    unusedExtensionIsToldFromUsedOne();
    System.out.println("All answers are right in " + Wallet.class.getName());
  }

  private static void everyAlgorithmPays(WalletFactory factory) throws Exception {
    Purse purse = new Purse(factory, 40_000, 70_000, 300_000);
    for (String algorithm : CoinPicker.algorithms()) {
      SendRequest request = pay(100_000);
      PreparedSend send =
          PICKER.toBuilder().algorithm(algorithm).build().prepare(purse.wallet, request);
      Plan preview = send.preview();
      purse.wallet.completeTx(request);
      expect(algorithm, preview.fee(), request.tx.getFee());
      expect(algorithm, true, request.tx.getFee().value >= 10L * request.tx.getVsize());
    }
  }

  /** The two differ only in whether bitcoinj goes on to read the selected coins. */
  private static void sweepIsToldFromQuery(WalletFactory factory) throws Exception {
    Purse purse = new Purse(factory, 100_000);
    SendRequest request = sweep();
    request.tx.addInput(purse.fund(100_000_000));
    PreparedSend send = PICKER.prepare(purse.wallet, request);
    expect("balance", 100_100_000L, purse.wallet.getBalance(send).value);
    expect("inputs after a query", 1, request.tx.getInputs().size());
    expect("fee of a sweep", 1_780L, purse.wallet.sendCoinsOffline(request).getFee().value);
  }

  private static void plainSelectorKeepsItsGuards(WalletFactory factory) throws Exception {
    Purse purse = new Purse(factory, 100_000, 100_000, 100_000);
    Wallet wallet = purse.wallet;
    CoinSelector narrow = PICKER.toBuilder().maxInputs(2).build().selector(wallet, RATE);
    expect("balance above max-inputs", 300_000L, wallet.getBalance(narrow).value);
    thrown(TooLargeException.class, () -> send(wallet, sweep(), narrow));

    CoinSelector selector = PICKER.selector(wallet, RATE);
    TransactionOutput large = purse.fund(100_000_000);
    SendRequest sweep = sweep();
    sweep.tx.addInput(large);
    if (wallet instanceof CoinPickerWallet) {
      sweep.coinSelector = selector;
      wallet.completeTx(sweep);
      expect("fee of a sweep with a pre-added coin", 3_140L, sweep.tx.getFee().value);
    } else {
      thrown(UnsupportedRequestException.class, () -> send(wallet, sweep, selector));
    }

    WalletSettings.of(wallet).freeze(large.getOutPointFor());
    SendRequest frozen = pay(50_000);
    frozen.tx.addInput(large);
    thrown(UnsupportedRequestException.class, () -> send(wallet, frozen, selector));
    expect("pending after refusals", 0, wallet.getPendingTransactions().size());
  }

  /** It knows the rounds of one send, and their end, by how often each answer is read. */
  private static void plainSelectorFollowsTheFeeLoop(WalletFactory factory) throws Exception {
    Wallet wallet = new Purse(factory, 100_000, 1_000_000).wallet;
    CoinSelector selector =
        PICKER.toBuilder().maxFee(Coin.valueOf(2_000)).build().selector(wallet, RATE);
    wallet.getBalance(selector);
    SendRequest many = pay(1_000);
    for (int i = 0; i < 9; i++) {
      many.tx.addOutput(Coin.valueOf(1_000), Purse.STRANGER);
    }
    thrown(FeeCapException.class, () -> send(wallet, many, selector));

    // Were the second taken for a later round of the first, its amount would count as a fee.
    for (long amount : new long[] {20_000, 60_000}) {
      SendRequest request = pay(amount);
      request.coinSelector = selector;
      wallet.completeTx(request);
      expect("fee within max-fee", true, request.tx.getFee().value <= 2_000);
    }
  }

  private static void enumsKeepTheirMeaning(WalletFactory factory) throws Exception {
    Purse purse = new Purse(factory, 60_000, 60_000);
    Wallet wallet = purse.wallet;
    purse.fund(90_000, wallet.freshReceiveAddress(ScriptType.P2PKH));
    WalletSettings settings = WalletSettings.of(wallet);
    settings.set("goal", "privacy");
    settings.set("own-change", "never");
    settings.set("avoid-mixed-types", "true");
    settings.freeze(purse.fund(1_000_000).getOutPointFor());
    expect("stored goal", "privacy", settings.values().get("coinselection.goal"));
    expect("listed settings", false, PICKER.settingsFor(wallet).toString().isEmpty());

    Plan plan = PICKER.preview(wallet, pay(100_000));
    expect(
        "inputs of one type",
        120_000L,
        plan.inputs().stream().mapToLong(coin -> coin.value().value).sum());
    expect("left out", LeftOut.Reason.FROZEN, plan.leftOut().get(0).reason());
    expect(
        "warning",
        Warning.Kind.FEE_EXCEEDS_AMOUNT,
        PICKER.preview(wallet, pay(600)).warnings().get(0).kind());
    UnavailableMoneyException shortage =
        thrown(UnavailableMoneyException.class, () -> PICKER.preview(wallet, pay(500_000)));
    expect("frozen money", 1_000_000L, shortage.unavailable().get(LeftOut.Reason.FROZEN).value);
  }

  private static void bumpAndGuardsOutlastRestart(WalletFactory factory) throws Exception {
    Purse purse = new Purse(factory, 1_000_000, 20_000);
    WalletSettings.of(purse.wallet).freeze(purse.fund(5_000_000).getOutPointFor());
    WalletSettings.of(purse.wallet).set("replaceable", "true");
    Transaction first =
        purse.wallet.sendCoinsOffline(PICKER.prepare(purse.wallet, pay(100_000)).request());
    PreparedSend held = PICKER.prepare(purse.wallet, pay(10_000));
    held.hold(Duration.ofHours(1));
    purse.wallet.completeTx(held.request());

    purse.restart();
    Wallet wallet = purse.wallet;
    expect("holds", 1, PICKER.holds(wallet).size());
    PreparedSend bump = PICKER.bumpFee(wallet, first, FeeRate.ofSatPerVb(30));
    Transaction second = wallet.sendCoinsOffline(bump.request());
    expect("warnings with the record read back", 0, bump.plan().warnings().size());
    expect("fee of the bump", 3 * first.getFee().value, second.getFee().value);
    expect("first input", first.getInput(0).getOutpoint(), second.getInput(0).getOutpoint());
    expect(
        "pending", Collections.singleton(second), new HashSet<>(wallet.getPendingTransactions()));

    purse.mine(second);
    purse.restart();
    expect(
        "balance without the frozen and the held coin",
        900_000 - second.getFee().value,
        purse.wallet.getBalance(PICKER.selector(purse.wallet, RATE)).value);
  }

  private static void factoryWalletNeedsNoPrepare() throws Exception {
    Purse purse = new Purse(PICKER.walletFactory(), 51_100);
    WalletSettings.of(purse.wallet).freeze(purse.fund(1_000_000).getOutPointFor());
    expect("available", 51_100L, purse.wallet.getBalance().value);
    expect("fee without change", 1_100L, purse.wallet.sendCoinsOffline(pay(50_000)).getFee().value);
  }

  /** Its key and its change address both make a send larger than the usual ones would. */
  private static final class OwnWallet extends CoinPickerWallet {
    static final ECKey UNCOMPRESSED = new ECKey().decompress();
    static final Address ADDRESS =
        LegacyAddress.fromPubKeyHash(BitcoinNetwork.REGTEST, UNCOMPRESSED.getPubKeyHash());

    OwnWallet(Network network, KeyChainGroup keys) {
      super(network, keys, PICKER);
    }

    @Override
    public ECKey findKeyFromPubKeyHash(byte[] hash, ScriptType type) {
      return Arrays.equals(hash, ADDRESS.getHash())
          ? UNCOMPRESSED
          : super.findKeyFromPubKeyHash(hash, type);
    }

    @Override
    public Address currentChangeAddress() {
      return ADDRESS;
    }
  }

  private static void subclassIsRecognised() throws Exception {
    // ProGuard 7.6.1 would make a constructor private that only OwnWallet::new refers to.
    Purse purse = new Purse((network, keys) -> new OwnWallet(network, keys));
    purse.fund(1_000_000, OwnWallet.ADDRESS);
    purse.restart();
    Transaction tx = purse.wallet.sendCoinsOffline(pay(100_000));
    expect("fee for 10 + 180 + 31 + 34 vB", 2_550L, tx.getFee().value);
  }

  private static void unusedExtensionIsToldFromUsedOne() throws Exception {
    Purse purse = new Purse(WalletFactory.DEFAULT);
    WalletSettings settings = new WalletSettings();
    thrown(
        SettingsException.class,
        () -> {
          settings.set("max-inputs", "5");
          return settings;
        });
    purse.wallet.addExtension(settings);
    settings.set("max-inputs", "5");
    expect("stored", "5", WalletSettings.of(purse.wallet).values().get("coinselection.max-inputs"));
  }

  private static Transaction send(Wallet wallet, SendRequest request, CoinSelector selector)
      throws Exception {
    request.coinSelector = selector;
    return wallet.sendCoinsOffline(request);
  }

  private static void expect(String what, Object expected, Object actual) {
    if (!expected.equals(actual)) {
      throw new AssertionError(what + ": expected " + expected + ", not " + actual);
    }
  }

  private static <E extends Exception> E thrown(Class<E> type, Callable<?> work) throws Exception {
    Object result;
    try {
      result = work.call();
    } catch (Exception e) {
      if (type.isInstance(e)) {
        return type.cast(e);
      }
      throw e;
    }
    throw new AssertionError("expected " + type.getName() + ", not " + result);
  }
}
