package dev.coinpicker.internal.reading;

import static org.bitcoinj.wallet.WalletTransaction.Pool.PENDING;

import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.WalletCoin;
import dev.coinpicker.model.InputType;
import java.nio.ByteBuffer;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptException;
import org.bitcoinj.script.ScriptPattern;
import org.jspecify.annotations.Nullable;

/** Somebody else's coin, which a request has as an input already. */
public final class ForeignCoin implements WalletCoin {
  private final TransactionOutPoint outPoint;
  private final Coin value;
  private final InputType type;
  private final int weight;
  private final int depth;
  private final Object address;

  /**
   * Reads such an input, or refuses it if its value or size would have to be guessed.
   *
   * @param statedWeight what the app says that it will weigh once signed
   */
  public ForeignCoin(TransactionInput input, @Nullable Integer statedWeight, Authorship authors) {
    outPoint = input.getOutpoint();
    TransactionOutput coin = authors.spentBy(input);
    Coin known = coin != null ? coin.getValue() : input.getValue();
    if (known == null) {
      throw new Refusal.Unsupported(
          outPoint
              + " is not a coin of this wallet, and its value is unknown; add the input with its value");
    }
    Refusal.refuseIf(
        known.isNegative() || known.isGreaterThan(BitcoinNetwork.MAX_MONEY),
        outPoint + " cannot have a value of " + known + " sat");
    value = known;
    InputType usual = coin == null ? null : usualType(coin);
    if (statedWeight != null) {
      weight = statedWeight;
    } else if (usual != null) {
      // It may be signed already, by an uncompressed key or a Taproot script.
      weight = Math.max(usual.weight(), signedWeight(input));
    } else {
      throw new Refusal.Unsupported(
          "The size of the input "
              + outPoint
              + ", which is somebody else's, is unknown; state it with inputSize");
    }
    // An unknown kind may have a witness, for which the transaction needs its marker.
    type = usual != null ? usual : InputType.P2WSH;
    depth = authors.wallet.getTransactionPool(PENDING).containsKey(outPoint.hash()) ? 0 : 1;
    address = coin != null ? ByteBuffer.wrap(coin.getScriptBytes()) : outPoint;
  }

  private static int signedWeight(TransactionInput input) {
    return 4 * input.messageSize() + (input.hasWitness() ? input.getWitness().messageSize() : 0);
  }

  /** Returns the type of a coin whose script tells how it is spent. */
  private static @Nullable InputType usualType(TransactionOutput coin) {
    try {
      Script script = coin.getScriptPubKey();
      if (ScriptPattern.isP2WPKH(script)) {
        return InputType.P2WPKH;
      }
      if (ScriptPattern.isP2TR(script)) {
        return InputType.P2TR;
      }
      if (ScriptPattern.isP2PKH(script)) {
        return InputType.P2PKH;
      }
      return ScriptPattern.isP2PK(script) ? InputType.P2PK : null;
    } catch (ScriptException unparsable) {
      return null;
    }
  }

  @Override
  public Sha256Hash txId() {
    return outPoint.hash();
  }

  @Override
  public int index() {
    return (int) outPoint.index();
  }

  @Override
  public Coin value() {
    return value;
  }

  @Override
  public InputType type() {
    return type;
  }

  @Override
  public int weight() {
    return weight;
  }

  @Override
  public int vsize() {
    return (weight + 3) / 4;
  }

  @Override
  public int depth() {
    return depth;
  }

  @Override
  public Object address() {
    return address;
  }

  @Override
  public boolean isSpendable() {
    return true;
  }

  @Override
  public boolean isOwnChange() {
    return false;
  }

  @Override
  public boolean isAnnounced() {
    return true;
  }

  @Override
  public boolean isOnUsedAddress() {
    return false;
  }

  /** The value counts: a plan that was made for a stated one is void once that proves wrong. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ForeignCoin
        && outPoint.equals(((ForeignCoin) other).outPoint)
        && value.equals(((ForeignCoin) other).value);
  }

  @Override
  public int hashCode() {
    return outPoint.hashCode();
  }

  @Override
  public String toString() {
    return outPoint + " (" + value + " sat, somebody else's)";
  }
}
