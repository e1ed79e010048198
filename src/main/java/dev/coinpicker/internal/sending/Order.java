package dev.coinpicker.internal.sending;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import dev.coinpicker.internal.bitcoinj.RequestTerms;
import dev.coinpicker.internal.planning.Target;
import dev.coinpicker.internal.reading.Authorship;
import dev.coinpicker.internal.reading.ForeignCoin;
import dev.coinpicker.model.FeeRate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;
import org.jspecify.annotations.Nullable;

/** A request, with what the app has chosen for it that a {@link SendRequest} has no field for. */
final class Order {
  final SendRequest request;
  volatile @Nullable Coin fee;
  volatile Set<Integer> bearers = ImmutableSet.of();

  /** The stated weights of somebody else's inputs. */
  final Map<TransactionOutPoint, Integer> weights = new ConcurrentHashMap<>();

  Order(SendRequest request) {
    this.request = request;
  }

  /** Refuses an amount that no transaction could pay as its fee. */
  static void checkFee(String name, Coin fee) {
    checkArgument(
        !fee.isNegative() && !fee.isGreaterThan(BitcoinNetwork.MAX_MONEY),
        "%s must be between 0 and 21 million BTC, not %s sat",
        name,
        fee);
  }

  FeeRate feeRate() {
    return RequestTerms.feeRate(request);
  }

  /** Returns a target with the choices on the fee. */
  Target apply(Target target) {
    Coin exact = fee;
    Target priced = exact == null ? target : target.withFee(exact);
    return bearers.isEmpty() ? priced : priced.withFeeFrom(bearers);
  }

  /** Returns the inputs that are no coins of this wallet. */
  List<ForeignCoin> foreign(Authorship authors) {
    List<ForeignCoin> coins = new ArrayList<>();
    for (TransactionInput input : request.tx.getInputs()) {
      TransactionOutput coin = authors.spentBy(input);
      if (coin == null || !coin.isMineOrWatched(authors.wallet)) {
        coins.add(new ForeignCoin(input, weights.get(input.getOutpoint()), authors));
      }
    }
    return coins;
  }

  /** Returns all that a plan depends on, for comparing. */
  List<Object> state() {
    return Arrays.asList(RequestTerms.state(request), fee, bearers, ImmutableMap.copyOf(weights));
  }
}
