package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.mempool.Exposure;
import dev.coinpicker.internal.mempool.Layout;
import dev.coinpicker.internal.mempool.Sizes;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Utxo;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.bitcoinj.base.Coin;
import org.jspecify.annotations.Nullable;

/** The bounds on one transaction: the user's, bitcoinj's and the network's. */
final class Limits {
  /** bitcoinj refuses more serialized bytes than this, witnesses counted in full. */
  private static final int MAX_BYTES = 100_000;

  static final FeeRate LEAST_RELAYED = FeeRate.ofSatPerVb(1);

  /** A signed P2WPKH or P2PKH input at its largest. */
  private static final int USUAL_INPUT_BYTES = 149;

  private final Pricing pricing;
  private final Exposure exposure;
  private final Layout layout;
  private final int maxInputs;
  private final int maxVsize;
  private final Coin maxFee;
  private final FeeRate maxFeeRate;
  private final BigDecimal share;
  private final long feeRoom;

  Limits(Settings settings, Pricing pricing, Exposure exposure) {
    this.pricing = pricing;
    this.exposure = exposure;
    layout = pricing.layout;
    maxInputs = settings.get(Setting.MAX_INPUTS);
    maxVsize = settings.get(Setting.MAX_SIZE);
    maxFee = settings.get(Setting.MAX_FEE);
    maxFeeRate = settings.get(Setting.MAX_FEE_RATE);
    share = settings.get(Setting.CONSOLIDATION_SHARE);
    feeRoom = pricing.mostFee(maxFee.value);
  }

  /** Returns by how much the bound of {@code auto} lets one fee exceed the least bare fee. */
  long allowance() {
    long ofPayment = share.multiply(BigDecimal.valueOf(pricing.spend.amount().value)).longValue();
    return Math.max(ofPayment, pricing.spend.costOfChange().value);
  }

  /** Returns how many inputs an algorithm may add to the required ones. */
  int inputRoom(List<Utxo> required) {
    int free = MAX_BYTES - layout.bytes(required, 1) - 4;
    return Math.max(0, Math.min(maxInputs - required.size(), free / USUAL_INPUT_BYTES));
  }

  /** Returns the size that an algorithm may add to the required inputs. */
  int sizeRoom(List<Utxo> required, List<Candidate> offer) {
    long rate = pricing.spend.feeRate().satPerKvB();
    long cap = Math.min(maxVsize, pricing.ancestry.with(required).maxVsize());
    Coin fee = pricing.target.exactFee != null ? pricing.target.exactFee : maxFee;
    long affordable = rate == 0 ? cap : fee.value * 1000 / rate;
    int marker = layout.marker(required, Lists.transform(offer, Utxos::first));
    return (int) Math.max(0, Math.min(cap, affordable) - layout.byteVsize(required, 0) - marker);
  }

  /** Returns false if no transaction with at least these figures is allowed. */
  boolean leaveRoom(int inputs, int vsize, long fee) {
    return inputs <= maxInputs && vsize <= maxVsize && fee <= feeRoom;
  }

  /** Refuses a rate that no transaction may pay, whatever the wallet holds. */
  void checkRate(List<Utxo> inputs) {
    int vsize = layout.vsize(inputs, 0);
    FeeRate rate = pricing.spend.feeRate();
    if (rate.compareTo(maxFeeRate) > 0) {
      throw overRate(rate, rate.fee(vsize), vsize);
    }
  }

  private Refusal overRate(FeeRate rate, Coin fee, int vsize) {
    String reason = breach("The fee rate would be " + rate, Setting.MAX_FEE_RATE, maxFeeRate);
    return new Refusal.FeeCap(reason, fee, maxFeeRate.fee(vsize));
  }

  boolean allow(Draft draft) {
    return keepsRate(draft) && admit(draft);
  }

  /**
   * Returns whether a selection may end here. It must not see that a debt or an exact fee breaks
   * {@code max-fee-rate}, or it would add inputs that lower the rate by raising the fee.
   */
  boolean admit(Draft draft) {
    return sizeBreach(draft.inputs, draft.changes.size(), draft.vsize) == null
        && otherBreach(draft) == null
        && (keepsRate(draft) || asksTooMuch(draft))
        && pricing.ancestry.with(draft.inputs).allows(0)
        && exposure.allows(draft.inputs);
  }

  boolean keepsRate(Draft draft) {
    return !draft.fee.isGreaterThan(maxFeeRate.fee(draft.vsize));
  }

  /** Where nodes ask more of a replacement anyway, a further input hardly raises its fee. */
  private boolean asksTooMuch(Draft draft) {
    long asked = pricing.target.exactFee != null ? draft.fee.value : pricing.atRate(draft);
    return asked > maxFeeRate.fee(draft.vsize).value && asked >= pricing.fee(draft.vsize, 0);
  }

  /** Refuses a draft that breaks a limit, given all the coins there are. */
  void check(Draft draft, List<Utxo> required, Supplier<List<Candidate>> largestFirst) {
    String size = sizeBreach(draft.inputs, draft.changes.size(), draft.vsize);
    if (size != null) {
      throw new Refusal.TooLarge(size, maxSendable(required, largestFirst.get()));
    }
    Refusal other = otherBreach(draft);
    if (other != null) {
      throw other;
    }
    if (!keepsRate(draft)) {
      throw overRate(FeeRate.of(draft.fee, draft.vsize), draft.fee, draft.vsize);
    }
  }

  private @Nullable String sizeBreach(List<Utxo> inputs, int changes, int vsize) {
    if (inputs.size() > maxInputs) {
      return breach(inputs.size() + " inputs", Setting.MAX_INPUTS, maxInputs);
    }
    int bytes = layout.bytes(inputs, changes);
    if (bytes > MAX_BYTES) {
      return bytes + " bytes once signed, but bitcoinj allows " + MAX_BYTES;
    }
    if (vsize > maxVsize) {
      return breach(vsize + " vB", Setting.MAX_SIZE, maxVsize);
    }
    if (layout.sigOpVsize(inputs, changes) > Sizes.MAX_SIGOP_VSIZE) {
      return "more signature operations than nodes relay";
    }
    int room = Math.max(0, pricing.ancestry.with(inputs).maxVsize());
    return vsize > room
        ? vsize + " vB, but its version and pending parents leave room for " + room
        : null;
  }

  private @Nullable Refusal otherBreach(Draft draft) {
    if (pricing.payer == Payer.RECIPIENTS && dust(draft) != null) {
      return dust(draft);
    }
    if (draft.fee.isGreaterThan(maxFee)) {
      String reason = breach("The fee would be " + draft.fee + " sat", Setting.MAX_FEE, maxFee);
      return new Refusal.FeeCap(reason + " sat", draft.fee, maxFee);
    }
    long due = pricing.fee(draft.vsize, 0);
    if (pricing.target.exactFee != null && draft.fee.value < due) {
      String reason = "Nodes would not relay it for " + draft.fee + " sat: they ask " + due;
      return new Refusal.Unsupported(reason + " sat for its " + draft.vsize + " vB");
    }
    if (draft.change.isZero() && layout.isTooSmall(draft.inputs)) {
      String wish = "nodes want " + Sizes.LEAST_STRIPPED_BYTES + " bytes outside the witness";
      return new Refusal.Unsupported("The transaction would be too small to relay: " + wish);
    }
    return null;
  }

  /** Returns the error for the first payment that is dust. */
  @Nullable Refusal dust(Draft draft) {
    for (int i = 0; i < draft.outputs.size(); i++) {
      Coin limit = pricing.spend.payments().get(i).dustLimit();
      if (draft.outputs.get(i).isLessThan(limit)) {
        return new Refusal.Dust(draft.outputs.get(i), limit);
      }
    }
    return null;
  }

  private static String breach(String figure, Setting<?> setting, Object limit) {
    return figure + ", but " + setting.key + " is " + limit;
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
      int vsize = layout.vsize(inputs, 0);
      if (sizeBreach(inputs, 0, vsize) != null || pricing.bareFee(inputs) > maxFee.value) {
        break;
      }
      most = Math.max(most, pricing.amount - pricing.missing(inputs));
    }
    return most;
  }
}
