package dev.coinpicker.internal.sending;

import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.script.ScriptPattern;
import org.bitcoinj.wallet.KeyChain;
import org.bitcoinj.wallet.SendRequest;

/** Foresees the change output that bitcoinj will make. */
final class ChangeOutput {
  private ChangeOutput() {}

  /** Describes the change that goes to the request's address or, given none, to the wallet's. */
  static Spend describe(Spend spend, SendRequest request, WalletKeys keys) {
    boolean walletChooses =
        keys.overrides("currentChangeAddress")
            || keys.overrides("currentAddress", KeyChain.KeyPurpose.class);
    Address address =
        request.changeAddress == null && walletChooses
            ? keys.wallet.currentChangeAddress()
            : request.changeAddress;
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
