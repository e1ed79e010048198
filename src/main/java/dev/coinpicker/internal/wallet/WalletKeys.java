package dev.coinpicker.internal.wallet;

import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Seeds;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.script.ScriptOpCodes;
import org.bitcoinj.script.ScriptPattern;
import org.bitcoinj.wallet.DeterministicKeyChain;
import org.bitcoinj.wallet.DeterministicUpgradeRequiredException;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/** What selection needs to know about a wallet's keys. It never touches a private key. */
final class WalletKeys {
  private static final int KEY_HASH_BYTES = 20;

  final Wallet wallet;
  private final Set<ByteBuffer> uncompressed = new HashSet<>();
  private final boolean watchesScripts;

  WalletKeys(Wallet wallet) {
    this.wallet = wallet;
    watchesScripts = !wallet.getWatchedScripts().isEmpty();
    // HD keys are always compressed, which saves a key look-up for each coin.
    for (ECKey key : wallet.getImportedKeys()) {
      if (!key.isCompressed()) {
        uncompressed.add(ByteBuffer.wrap(key.getPubKeyHash()));
      }
    }
  }

  /** Returns how this wallet would spend an output, or null if it cannot. */
  @Nullable InputType inputType(TransactionOutput output) {
    if (watchesScripts && !output.isMine(wallet)) {
      return null;
    }
    // This runs for every coin, and the parsed script is several cache misses further away.
    byte[] script = output.getScriptBytes();
    if (script.length == 22 && script[0] == ScriptOpCodes.OP_0 && script[1] == KEY_HASH_BYTES) {
      // Nodes do not relay a SegWit spend with an uncompressed key.
      return isUncompressed(script, 2) ? null : InputType.P2WPKH;
    }
    if (ScriptPattern.isP2PKH(output.getScriptPubKey())) {
      // The hash is followed by two opcodes.
      return isUncompressed(script, script.length - 2 - KEY_HASH_BYTES)
          ? InputType.P2PKH_UNCOMPRESSED
          : InputType.P2PKH;
    }
    return ScriptPattern.isP2PK(output.getScriptPubKey()) ? InputType.P2PK : null;
  }

  private boolean isUncompressed(byte[] script, int keyHashAt) {
    return !uncompressed.isEmpty()
        && uncompressed.contains(ByteBuffer.wrap(script, keyHashAt, KEY_HASH_BYTES));
  }

  /**
   * Returns whether the wallet made a transaction. After a restore from seed, only its inputs tell.
   */
  boolean made(Transaction tx) {
    return tx.getConfidence().getSource() == TransactionConfidence.Source.SELF || funded(tx);
  }

  /** Returns whether every input of a transaction is known to be the wallet's. */
  boolean funded(Transaction tx) {
    for (TransactionInput input : tx.getInputs()) {
      TransactionOutput spent = input.getConnectedOutput();
      if (spent == null || !spent.isMine(wallet)) {
        return false;
      }
    }
    return !tx.getInputs().isEmpty();
  }

  /**
   * Describes the change that goes to an address or, given none, to the wallet's next change key.
   */
  Spend withChange(Spend spend, @Nullable Address address) {
    Script script = address != null ? ScriptBuilder.createOutputScript(address) : changeTemplate();
    TransactionOutput output = new TransactionOutput(null, Coin.ZERO, script.program());
    InputType type;
    if (address == null) {
      type = ScriptPattern.isP2PKH(script) ? InputType.P2PKH : InputType.P2WPKH;
    } else {
      type = output.isMine(wallet) ? inputType(output) : null;
    }
    return spend.withChange(
        Payment.of(script.program(), Payment.of(script.program(), Coin.ZERO).dustLimit()), type);
  }

  /** Asking for the real change address could issue a key, and a preview must change nothing. */
  private Script changeTemplate() {
    ScriptType type =
        chain()
            .orElseThrow(
                () ->
                    new Refusal.Unsupported(
                        "The wallet has no HD key chain, so the request needs a changeAddress"))
            .getOutputScriptType();
    return type == ScriptType.P2PKH
        ? ScriptBuilder.createP2PKHOutputScript(new byte[20])
        : ScriptBuilder.createP2WPKHOutputScript(new byte[20]);
  }

  /** The account's chain code is hidden from outsiders, survives restarts and needs no password. */
  byte[] secret() {
    return chain()
        .map(chain -> chain.getWatchingKey().getChainCode())
        .orElseGet(Seeds::processSecret);
  }

  private Optional<DeterministicKeyChain> chain() {
    try {
      return Optional.of(wallet.getActiveKeyChain());
    } catch (IllegalStateException | DeterministicUpgradeRequiredException onlyImportedKeys) {
      return Optional.empty();
    }
  }
}
