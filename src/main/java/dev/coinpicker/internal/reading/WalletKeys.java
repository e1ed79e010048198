package dev.coinpicker.internal.reading;

import dev.coinpicker.internal.bitcoinj.Overrides;
import dev.coinpicker.internal.mempool.Sizes;
import dev.coinpicker.model.InputType;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.bitcoinj.base.VarInt;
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
public final class WalletKeys {
  private static final int KEY_HASH_BYTES = 20;
  private static final int SIGNATURE_BYTES = 73;
  private static final byte[] PROCESS_SECRET = new byte[32];

  static {
    new SecureRandom().nextBytes(PROCESS_SECRET);
  }

  public final Wallet wallet;
  public final Authorship authors;
  final OutputIndexes indexes = new OutputIndexes();
  private final Set<ByteBuffer> uncompressed = new HashSet<>();
  private final boolean watchesScripts;
  private final boolean suppliesKeys;
  private @Nullable Set<ByteBuffer> usedAddresses;
  private @Nullable Versions versions;

  public WalletKeys(Wallet wallet) {
    this.wallet = wallet;
    watchesScripts = !wallet.getWatchedScripts().isEmpty();
    suppliesKeys = Overrides.of(wallet).keys;
    authors = new Authorship(wallet);
    // HD keys are always compressed, which saves a key look-up for each coin.
    for (ECKey key : wallet.getImportedKeys()) {
      if (!key.isCompressed()) {
        uncompressed.add(ByteBuffer.wrap(key.getPubKeyHash()));
      }
    }
  }

  /** Returns how this wallet would spend an output, or null if it cannot. */
  public @Nullable InputType inputType(TransactionOutput output) {
    if (watchesScripts && !output.isMine(wallet)) {
      return null;
    }
    // This runs for every coin, and the parsed script is several cache misses further away.
    byte[] script = output.getScriptBytes();
    if (script.length == 22 && script[0] == ScriptOpCodes.OP_0 && script[1] == KEY_HASH_BYTES) {
      // Nodes do not relay a SegWit spend with an uncompressed key.
      return isUncompressed(script, 2) ? null : InputType.P2WPKH;
    }
    if (!isUsualP2pkh(script) && !output.isMine(wallet)) {
      // That includes a script that cannot be parsed.
      return null;
    }
    if (isUsualP2pkh(script) || ScriptPattern.isP2PKH(output.getScriptPubKey())) {
      // The hash is followed by two opcodes.
      return isUncompressed(script, script.length - 2 - KEY_HASH_BYTES)
          ? InputType.P2PKH_UNCOMPRESSED
          : InputType.P2PKH;
    }
    if (ScriptPattern.isP2PK(output.getScriptPubKey())) {
      return InputType.P2PK;
    }
    return redeemScript(output).isPresent() ? InputType.P2SH : null;
  }

  /**
   * Returns the script that a subclass supplies for a P2SH coin, if bitcoinj can sign for its kind.
   */
  public Optional<Script> redeemScript(TransactionOutput output) {
    Script script = output.getScriptPubKey();
    return Optional.ofNullable(
            ScriptPattern.isP2SH(script)
                ? wallet.findRedeemDataFromScriptHash(ScriptPattern.extractHashFromP2SH(script))
                : null)
        .map(data -> data.redeemScript)
        .filter(
            redeem ->
                ScriptPattern.isSentToMultisig(redeem)
                    || ScriptPattern.isP2PK(redeem)
                    || ScriptPattern.isP2PKH(redeem));
  }

  /** Returns the size of a P2SH input: a dummy, the signatures at their longest, and the script. */
  public static int inputVsize(Script redeemScript) {
    int script =
        1
            + SIGNATURE_BYTES * redeemScript.getNumberOfSignaturesRequiredToSpend()
            + new ScriptBuilder().data(redeemScript.program()).build().program().length;
    return Sizes.EMPTY_INPUT_BYTES - 1 + VarInt.sizeOf(script) + script;
  }

  private static boolean isUsualP2pkh(byte[] script) {
    return script.length == 25
        && script[0] == ScriptOpCodes.OP_DUP
        && script[1] == (byte) ScriptOpCodes.OP_HASH160
        && script[2] == KEY_HASH_BYTES
        && script[23] == (byte) ScriptOpCodes.OP_EQUALVERIFY
        && script[24] == (byte) ScriptOpCodes.OP_CHECKSIG;
  }

  private boolean isUncompressed(byte[] script, int keyHashAt) {
    if (suppliesKeys) {
      ECKey key =
          wallet.findKeyFromPubKeyHash(
              Arrays.copyOfRange(script, keyHashAt, keyHashAt + KEY_HASH_BYTES), null);
      return key != null && !key.isCompressed();
    }
    return !uncompressed.isEmpty()
        && uncompressed.contains(ByteBuffer.wrap(script, keyHashAt, KEY_HASH_BYTES));
  }

  /** Returns the scripts that the wallet has spent from. */
  public Set<ByteBuffer> usedAddresses() {
    if (usedAddresses == null) {
      usedAddresses = PaymentHistory.usedAddresses(wallet);
    }
    return usedAddresses;
  }

  /** Returns the replaced transactions that may still confirm. */
  public Versions versions() {
    if (versions == null) {
      versions = new Versions(authors);
    }
    return versions;
  }

  /** Returns whether the wallet may hold coins that it has only the public keys for. */
  public boolean mayLackPrivateKeys() {
    return suppliesKeys
        || wallet.keyRotationTime().isPresent()
        || wallet.getImportedKeys().stream().anyMatch(ECKey::isWatching)
        || (chain().isPresent()
            && wallet.getActiveKeyChains().stream().anyMatch(DeterministicKeyChain::isWatching));
  }

  /** The account's chain code is hidden from outsiders, survives restarts and needs no password. */
  public byte[] secret() {
    return chain()
        .map(chain -> chain.getWatchingKey().getChainCode())
        .orElseGet(WalletKeys::processSecret);
  }

  /** Stands in where there is no wallet, or the wallet has no HD chain. */
  public static byte[] processSecret() {
    return PROCESS_SECRET.clone();
  }

  public Optional<DeterministicKeyChain> chain() {
    try {
      return Optional.of(wallet.getActiveKeyChain());
    } catch (IllegalStateException | DeterministicUpgradeRequiredException onlyImportedKeys) {
      return Optional.empty();
    }
  }
}
