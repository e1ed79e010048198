package dev.coinpicker.internal.sending;

import dev.coinpicker.internal.bitcoinj.Overrides;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.internal.record.WalletRecord;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.script.ScriptPattern;
import org.bitcoinj.wallet.KeyChain;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;

/** Where a send's change goes. */
final class ChangeOutput {
  private ChangeOutput() {}

  /** Describes the change that goes to the request's address or, given none, to the wallet's. */
  static Spend describe(Spend spend, SendRequest request, WalletKeys keys) {
    Address address = chosen(request, keys).orElse(null);
    Script script = address != null ? ScriptBuilder.createOutputScript(address) : template(keys);
    TransactionOutput output = new TransactionOutput(null, Coin.ZERO, script.program());
    InputType type;
    if (address == null) {
      type = ScriptPattern.isP2PKH(script) ? InputType.P2PKH : InputType.P2WPKH;
    } else {
      type = output.isMine(keys.wallet) ? keys.inputType(output) : null;
    }
    return spend.withChange(
        Payment.of(script.program(), Payment.of(script.program(), Coin.ZERO).dustLimit()), type);
  }

  /** Returns the address that the request or a subclass sets, in the place of the change chain. */
  static Optional<Address> chosen(SendRequest request, WalletKeys keys) {
    Wallet wallet = keys.wallet;
    if (request.changeAddress != null || !Overrides.of(wallet).addresses) {
      return Optional.ofNullable(request.changeAddress);
    }
    Address answer = wallet.currentChangeAddress();
    boolean usual =
        keys.chain()
            .map(
                chain ->
                    wallet
                        .currentKey(KeyChain.KeyPurpose.CHANGE)
                        .toAddress(chain.getOutputScriptType(), wallet.network()))
            .filter(answer::equals)
            .isPresent();
    return usual ? Optional.empty() : Optional.of(answer);
  }

  /**
   * Returns the addresses for change outputs. This may issue keys.
   *
   * @param kept those of the transaction that is replaced
   * @param held whether other sends may be completed before this one is committed
   */
  static List<Address> addresses(
      int count, SendRequest request, WalletKeys keys, List<Address> kept, boolean held) {
    Optional<Address> chosen = count == 0 ? Optional.empty() : chosen(request, keys);
    if (chosen.isPresent()) {
      return kept.size() >= count && kept.get(0).equals(chosen.get())
          ? kept.subList(0, count)
          : Collections.nCopies(count, chosen.get());
    }
    List<Address> addresses = new ArrayList<>();
    while (addresses.size() < count) {
      addresses.add(
          addresses.isEmpty() && !held
              ? keys.wallet.currentChangeAddress()
              : spare(keys, addresses));
    }
    return addresses;
  }

  /**
   * An address that was issued for a send that came to nothing is taken again. A restore from the
   * seed would stop at a long run of unused ones.
   */
  private static Address spare(WalletKeys keys, List<Address> taken) {
    WalletRecord record = keys.authors.record;
    record.spareAddresses.removeIf(
        address -> keys.wallet.getActiveKeyChain().findKeyFromPubHash(address.getHash()) == null);
    List<Address> spares = record.spareAddresses;
    for (int i = 0; ; i++) {
      // The newest stays unused: after a restart, bitcoinj takes it for the current one.
      while (spares.size() < i + 2) {
        spares.add(keys.wallet.freshAddress(KeyChain.KeyPurpose.CHANGE));
      }
      Address address = spares.get(i);
      if (!taken.contains(address)
          && !record.holds.reserves(ScriptBuilder.createOutputScript(address).program())) {
        return address;
      }
    }
  }

  /** Asking for the real change address could issue a key, and a preview must change nothing. */
  private static Script template(WalletKeys keys) {
    ScriptType type =
        keys.chain()
            .orElseThrow(
                () ->
                    new Refusal.Unsupported(
                        "The wallet has no HD key chain, so the request needs a changeAddress"))
            .getOutputScriptType();
    return type == ScriptType.P2PKH
        ? ScriptBuilder.createP2PKHOutputScript(new byte[20])
        : ScriptBuilder.createP2WPKHOutputScript(new byte[20]);
  }
}
