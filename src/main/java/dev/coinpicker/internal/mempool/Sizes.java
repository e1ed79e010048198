package dev.coinpicker.internal.mempool;

import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Utxo;
import java.util.List;
import org.bitcoinj.base.VarInt;
import org.bitcoinj.script.Script;

/** Sizes as nodes count them. */
public final class Sizes {
  /** Nodes before Bitcoin Core 25 relay nothing with fewer bytes outside the witness. */
  public static final int LEAST_STRIPPED_BYTES = 82;

  /** An outpoint, an empty script and a sequence. */
  public static final int EMPTY_INPUT_BYTES = 41;

  /** What nodes charge for the most signature operations that they relay in one transaction. */
  public static final int MAX_SIGOP_VSIZE = 80_000;

  private static final int WITNESS_SIGOP_VSIZE = 5;
  private static final int LEGACY_SIGOP_VSIZE = 20;

  /** The two bytes that mark a transaction as having witnesses. */
  public static final int MARKER_BYTES = 2;

  private static final int NESTED_SCRIPT_BYTES = 23;
  private static final int SIGNATURE_BYTES = 73;
  private static final int KEY_BYTES = 34;

  private Sizes() {}

  /**
   * Returns the most that these inputs add to a transaction once signed, in vB. This is the one
   * place where a weight is rounded: everything else in a transaction is whole bytes.
   */
  public static int vsize(List<? extends Utxo> inputs) {
    int weight = sharedWitnessBytes(inputs);
    for (Utxo input : inputs) {
      weight += input.weight();
    }
    return longerCount(inputs) + (weight + 3) / 4;
  }

  /** Returns the same in serialized bytes, with witnesses counted in full. */
  static int bytes(List<? extends Utxo> inputs) {
    return longerCount(inputs)
        + sharedWitnessBytes(inputs)
        + inputs.stream().mapToInt(Sizes::raw).sum();
  }

  /** Returns what bitcoinj charges for these inputs, where it settles the fee itself. */
  public static int estimate(List<? extends Utxo> inputs) {
    return longerCount(inputs) + inputs.stream().mapToInt(Sizes::estimate).sum();
  }

  /** Returns what bitcoinj charges for one input. */
  public static int estimate(Utxo input) {
    InputType type = input.type();
    return input.vsize() + (type == InputType.P2SH ? 0 : type == InputType.P2PK ? 2 : 1);
  }

  private static int longerCount(List<? extends Utxo> inputs) {
    return VarInt.sizeOf(inputs.size()) - 1;
  }

  /** One SegWit input brings the marker, and an empty witness for each legacy input. */
  private static int sharedWitnessBytes(List<? extends Utxo> inputs) {
    int legacy = 0;
    for (Utxo input : inputs) {
      legacy += input.type().isSegwit() ? 0 : 1;
    }
    return legacy == inputs.size() ? 0 : MARKER_BYTES + legacy;
  }

  /** Returns an input's bytes outside the witness. */
  static int stripped(Utxo input) {
    if (!input.type().isSegwit()) {
      return (input.weight() + 3) / 4;
    }
    return EMPTY_INPUT_BYTES + (input.type() == InputType.P2SH_P2WPKH ? NESTED_SCRIPT_BYTES : 0);
  }

  /** Returns an input's bytes with the witness counted in full. */
  private static int raw(Utxo input) {
    return stripped(input) + Math.max(0, input.weight() - 4 * stripped(input));
  }

  /**
   * Returns the vB that nodes charge for an output's signature operations, if its bytes are fewer.
   */
  public static int sigOpVsize(byte[] outputScript) {
    return LEGACY_SIGOP_VSIZE * Script.getSigOpCount(outputScript);
  }

  /** The same for an input. A script is taken to hold as many keys as fit beside one signature. */
  public static int sigOpVsize(Utxo input) {
    switch (input.type()) {
      case P2WPKH:
      case P2SH_P2WPKH:
        return WITNESS_SIGOP_VSIZE;
      case P2WSH:
        return WITNESS_SIGOP_VSIZE * keysIn(input);
      case P2SH:
        return LEGACY_SIGOP_VSIZE * keysIn(input);
      default:
        return 0;
    }
  }

  private static int keysIn(Utxo input) {
    return Math.max(1, (raw(input) - EMPTY_INPUT_BYTES - SIGNATURE_BYTES) / KEY_BYTES);
  }
}
