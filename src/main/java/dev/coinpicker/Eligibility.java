package dev.coinpicker;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Utxo;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/** Decides which of a wallet's coins a payment may spend. */
final class Eligibility {
  private final Wallet wallet;
  private final WalletKeys keys;
  private final Settings settings;
  private final PendingChains chains;
  private final Set<TransactionOutPoint> frozen;
  private final Set<ByteBuffer> excluded = new HashSet<>();
  private final Coin unsolicitedBelow;
  private final int minDepth;
  private @Nullable Set<TransactionOutput> offeredByApp;
  private Set<TransactionOutPoint> planned = ImmutableSet.of();

  Eligibility(Wallet wallet, WalletKeys keys, Settings settings, FeeRate rate) {
    this.wallet = wallet;
    this.keys = keys;
    this.settings = settings;
    chains = new PendingChains(wallet, keys, rate, settings);
    frozen = settings.get(Setting.FROZEN);
    unsolicitedBelow = settings.get(Setting.IGNORE_UNSOLICITED_BELOW);
    minDepth = settings.get(Setting.MIN_DEPTH);
    for (Address address : settings.get(Setting.EXCLUDED_ADDRESSES)) {
      excluded.add(ByteBuffer.wrap(ScriptBuilder.createOutputScript(address).program()));
    }
  }

  /** Lets the app's selector take the place of the rules on confirmations. */
  void deferTo(CoinSelector appSelector, List<TransactionOutput> candidates) {
    offeredByApp = Sets.newIdentityHashSet();
    offeredByApp.addAll(
        appSelector.select(BitcoinNetwork.MAX_MONEY, new ArrayList<>(candidates)).outputs());
  }

  /** Lets a follow-up spend the change planned for it without waiting for a peer's announcement. */
  void expect(Collection<TransactionOutPoint> planned) {
    this.planned = ImmutableSet.copyOf(planned);
  }

  /** Sorts the candidates. The pre-added inputs must be among them. */
  Pool sort(List<TransactionOutput> candidates, List<TransactionOutPoint> preAdded) {
    Map<TransactionOutPoint, @Nullable Utxo> required = new LinkedHashMap<>();
    Iterables.concat(preAdded, settings.get(Setting.MUST_SPEND))
        .forEach(outPoint -> required.put(outPoint, null));
    // A provider knows nothing of pending spends, and bitcoinj confuses its coins of equal value.
    Set<TransactionOutPoint> taken = wallet.getUTXOProvider() == null ? null : chains.spent();
    OutputIndexes indexes = new OutputIndexes();
    Pool pool = new Pool(chains);
    for (TransactionOutput output : candidates) {
      InputType type = keys.inputType(output);
      WalletUtxo coin = new WalletUtxo(output, type == null ? InputType.P2PKH : type, indexes);
      if (taken != null && !taken.add(WalletUtxo.outPoint(coin))) {
        continue;
      }
      LeftOut.Reason reason = type == null ? LeftOut.Reason.UNSPENDABLE : forbidden(coin);
      if (!required.isEmpty() && required.containsKey(WalletUtxo.outPoint(coin))) {
        if (reason != null) {
          throw cannotSpend(WalletUtxo.outPoint(coin), reason.description());
        }
        required.put(WalletUtxo.outPoint(coin), coin);
        continue;
      }
      reason = reason != null ? reason : unwanted(coin);
      if (reason != null) {
        pool.leftOut.add(new LeftOut(coin, reason));
      } else {
        (coin.depth() >= Math.max(1, minDepth) ? pool.confirmed : pool.unconfirmed).add(coin);
      }
    }
    required.forEach((outPoint, coin) -> pool.required.add(admitRequired(outPoint, coin)));
    pool.unconfirmed.sort(Utxos.LARGEST_FIRST);
    pool.unconfirmed.removeIf(
        coin ->
            !chains.admit(coin) && pool.leftOut.add(new LeftOut(coin, LeftOut.Reason.CHAIN_LIMIT)));
    return pool;
  }

  private Utxo admitRequired(TransactionOutPoint outPoint, @Nullable Utxo coin) {
    if (coin == null) {
      throw cannotSpend(outPoint, "not an unspent, mature coin that this wallet can sign for");
    }
    if (!chains.admit(coin)) {
      throw cannotSpend(outPoint, LeftOut.Reason.CHAIN_LIMIT.description());
    }
    return coin;
  }

  private static UnsupportedRequestException cannotSpend(
      TransactionOutPoint outPoint, String state) {
    return new UnsupportedRequestException(
        outPoint + " is pre-added or must-spend, but it is " + state);
  }

  /** The rules that hold even against a request that names the coin. */
  private LeftOut.@Nullable Reason forbidden(WalletUtxo coin) {
    if (!frozen.isEmpty() && frozen.contains(WalletUtxo.outPoint(coin))) {
      return LeftOut.Reason.FROZEN;
    }
    return !excluded.isEmpty() && excluded.contains(coin.address())
        ? LeftOut.Reason.EXCLUDED_ADDRESS
        : null;
  }

  private LeftOut.@Nullable Reason unwanted(WalletUtxo coin) {
    if (coin.value().isLessThan(unsolicitedBelow) && !isOwn(coin)) {
      return LeftOut.Reason.UNSOLICITED;
    }
    if (offeredByApp != null) {
      return offeredByApp.contains(coin.output) ? null : LeftOut.Reason.APP_SELECTOR;
    }
    return coin.depth() >= Math.max(1, minDepth) ? null : tooYoung(coin);
  }

  private LeftOut.@Nullable Reason tooYoung(WalletUtxo coin) {
    Transaction parent = coin.output.getParentTransaction();
    if (parent == null || (coin.depth() == 0 && !parent.isPending())) {
      return LeftOut.Reason.UNCONFIRMED;
    }
    if (!keys.made(parent)) {
      return minDepth == 0 ? null : LeftOut.Reason.UNCONFIRMED;
    }
    OwnChange rule = settings.get(Setting.OWN_CHANGE);
    if (rule == OwnChange.NEVER) {
      return LeftOut.Reason.UNCONFIRMED;
    }
    // On regtest the only peer is the one we sent to, and it announces nothing back.
    boolean seen =
        coin.depth() > 0
            || parent.getConfidence().numBroadcastPeers() > 0
            || wallet.network() == BitcoinNetwork.REGTEST;
    return seen || rule == OwnChange.ALWAYS || planned.contains(WalletUtxo.outPoint(coin))
        ? null
        : LeftOut.Reason.NOT_BROADCAST;
  }

  private boolean isOwn(WalletUtxo coin) {
    Transaction parent = coin.output.getParentTransaction();
    Transaction tx = parent != null ? parent : wallet.getTransaction(coin.txId());
    return tx != null && keys.made(tx);
  }
}
