package dev.coinpicker.internal.mempool;

import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Utxo;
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
  private static final int NESTED_SCRIPT_BYTES = 23;
  private static final int SIGNATURE_BYTES = 73;
  private static final int KEY_BYTES = 34;

  private Sizes() {}

  /** Returns an input's bytes outside the witness. */
  public static int stripped(Utxo input) {
    switch (input.type()) {
      case P2WPKH:
      case P2WSH:
      case P2TR:
        return EMPTY_INPUT_BYTES;
      case P2SH_P2WPKH:
        return EMPTY_INPUT_BYTES + NESTED_SCRIPT_BYTES;
      default:
        return input.vsize();
    }
  }

  /** Returns an input's bytes with the witness counted in full. */
  public static int raw(Utxo input) {
    int stripped = stripped(input);
    // A P2WPKH size has a spare vB.
    int witness = input.vsize() - stripped - (input.type() == InputType.P2WPKH ? 1 : 0);
    return stripped + 4 * witness;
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
