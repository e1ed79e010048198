package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.internal.mempool.Ancestry;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Utxo;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.Coin;

/** The bounds on one transaction: the user's, bitcoinj's and the network's. */
final class Limits {
  /** bitcoinj refuses more serialized bytes than this, witnesses counted in full. */
  private static final int MAX_BYTES = 100_000;

  /** The SegWit marker and flag. */
  private static final int MARKER_BYTES = 2;

  /** A signed P2WPKH or P2PKH input at its largest. */
  private static final int USUAL_INPUT_BYTES = 149;

  private final Pricing pricing;
  private final Ancestry ancestry;
  private final int maxInputs;
  private final int maxVsize;
  private final Coin maxFee;

  Limits(Settings settings, Pricing pricing, Ancestry ancestry) {
    this.pricing = pricing;
    this.ancestry = ancestry;
    maxInputs = settings.get(Setting.MAX_INPUTS);
    maxVsize = settings.get(Setting.MAX_SIZE);
    maxFee = settings.get(Setting.MAX_FEE);
  }

  /** Returns how many inputs an algorithm may add to the required ones. */
  int inputRoom(List<Utxo> required) {
    int free =
        MAX_BYTES - bytes(required, pricing.spend.baseVsize() + pricing.spend.changeVsize() + 2);
    return Math.max(0, Math.min(maxInputs - required.size(), free / USUAL_INPUT_BYTES));
  }

  /** Returns the size that an algorithm may add to the required inputs. */
  int sizeRoom(List<Utxo> required) {
    long affordable = maxFee.value * 1000 / Math.max(1, pricing.spend.feeRate().satPerKvB());
    long cap =
        pricing.spend.feeRate().equals(FeeRate.ZERO) ? maxVsize : Math.min(maxVsize, affordable);
    return (int) Math.max(0, cap - pricing.spend.baseVsize() - Utxos.vsize(required));
  }

  boolean allow(Draft draft) {
    return !sizeBreach(draft.inputs, draft.vsize).isPresent()
        && !draft.fee.isGreaterThan(maxFee)
        && !dust(draft).isPresent();
  }

  /**
   * Returns the error for a draft that is not allowed, given all the coins there are to pay with.
   */
  Refusal refusal(Draft draft, List<Utxo> required, List<Candidate> largestFirst) {
    Optional<String> tooLarge = sizeBreach(draft.inputs, draft.vsize);
    if (tooLarge.isPresent()) {
      return new Refusal.TooLarge(tooLarge.get(), maxSendable(required, largestFirst));
    }
    return dust(draft).orElseGet(() -> new Refusal.FeeCap(draft.fee, maxFee));
  }

  private Optional<String> sizeBreach(List<Utxo> inputs, int vsize) {
    if (inputs.size() > maxInputs) {
      return Optional.of(
          inputs.size() + " inputs, but " + Setting.MAX_INPUTS.key + " is " + maxInputs);
    }
    int bytes = bytes(inputs, vsize - Utxos.vsize(inputs));
    if (bytes > MAX_BYTES) {
      return Optional.of(bytes + " bytes once signed, but bitcoinj allows " + MAX_BYTES);
    }
    if (vsize > maxVsize) {
      return Optional.of(vsize + " vB, but " + Setting.MAX_SIZE.key + " is " + maxVsize);
    }
    int room = ancestry.maxVsize(inputs);
    return vsize > room
        ? Optional.of(vsize + " vB, but its pending parents leave room for " + room)
        : Optional.empty();
  }

  private static int bytes(List<Utxo> inputs, int otherBytes) {
    int bytes = otherBytes + MARKER_BYTES + Utxos.vsize(inputs);
    for (Utxo input : inputs) {
      if (input.type() == InputType.P2WPKH) {
        bytes += USUAL_INPUT_BYTES - InputType.P2WPKH.vsize();
      }
    }
    return bytes;
  }

  /** Finds an output that the fee has eaten down to dust. */
  private Optional<Refusal> dust(Draft draft) {
    for (int i = 0; pricing.payer == Payer.RECIPIENTS && i < draft.outputs.size(); i++) {
      Coin limit = pricing.spend.payments().get(i).dustLimit();
      if (draft.outputs.get(i).isLessThan(limit)) {
        return Optional.of(new Refusal.Dust(draft.outputs.get(i), limit));
      }
    }
    return Optional.empty();
  }

  /** Which coins carry most depends on whether count or size binds, so both orders are tried. */
  private Coin maxSendable(List<Utxo> required, List<Candidate> largestFirst) {
    List<Candidate> densestFirst =
        ImmutableList.sortedCopyOf(
            Comparator.comparingLong(c -> -c.effectiveValue() / c.vsize()), largestFirst);
    return Coin.valueOf(
        Math.max(sendable(required, largestFirst), sendable(required, densestFirst)));
  }

  private long sendable(List<Utxo> required, List<Candidate> order) {
    long most = 0;
    for (int count = 0; count <= order.size(); count++) {
      List<Utxo> inputs = Utxos.join(required, order.subList(0, count));
      int vsize = pricing.spend.baseVsize() + Utxos.vsize(inputs);
      long fee = pricing.spend.feeRate().fee(vsize).value + ancestry.feeOwed(inputs);
      if (sizeBreach(inputs, vsize).isPresent() || fee > maxFee.value) {
        break;
      }
      most = Math.max(most, pricing.sendable(inputs));
    }
    return most;
  }
}
