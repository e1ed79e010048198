package dev.coinpicker.model;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.io.BaseEncoding;
import java.util.Arrays;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.VarInt;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.script.ScriptOpCodes;
import org.jspecify.annotations.Nullable;

/** An amount and the script that receives it. */
public final class Payment {
  private final Coin amount;
  private final byte[] script;

  private Payment(Coin amount, byte[] script) {
    checkArgument(
        !amount.isNegative() && !amount.isGreaterThan(BitcoinNetwork.MAX_MONEY),
        "a payment must be between 0 and 21 million BTC, not %s sat",
        amount);
    this.amount = amount;
    this.script = script;
  }

  /** Returns a payment to an address. */
  public static Payment of(Address recipient, Coin amount) {
    return new Payment(amount, ScriptBuilder.createOutputScript(recipient).program());
  }

  /** Returns a payment to any output script. */
  public static Payment of(byte[] script, Coin amount) {
    return new Payment(amount, script.clone());
  }

  /** Returns the amount. */
  public Coin amount() {
    return amount;
  }

  /** Returns the output script. */
  public byte[] script() {
    return script.clone();
  }

  /** Returns the size of the output. */
  public int vsize() {
    return Long.BYTES + VarInt.sizeOf(script.length) + script.length;
  }

  /** Returns the least amount that nodes relay to this script; zero for OP_RETURN. */
  public Coin dustLimit() {
    if (script.length > 0 && script[0] == ScriptOpCodes.OP_RETURN) {
      return Coin.ZERO;
    }
    // Bitcoin Core's rule: 3 sat/vB for the output and a typical input. bitcoinj misses Taproot.
    return Coin.valueOf(3L * (vsize() + (isWitnessProgram() ? 67 : 148)));
  }

  private boolean isWitnessProgram() {
    return script.length >= 4
        && script.length <= 42
        && script[1] == script.length - 2
        && (script[0] == ScriptOpCodes.OP_0
            || (script[0] >= ScriptOpCodes.OP_1 && script[0] <= ScriptOpCodes.OP_16));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Payment
        && amount.equals(((Payment) other).amount)
        && Arrays.equals(script, ((Payment) other).script);
  }

  @Override
  public int hashCode() {
    return 31 * amount.hashCode() + Arrays.hashCode(script);
  }

  @Override
  public String toString() {
    return amount + " sat to script " + BaseEncoding.base16().lowerCase().encode(script);
  }
}
