package dev.coinpicker.examples.spv;

import java.io.IOException;
import org.bitcoinj.base.Sha256Hash;

/**
 * The node got a transaction and still answers, but has it neither in its mempool nor in a block.
 */
public final class RefusedException extends IOException {
  private static final long serialVersionUID = 1;

  RefusedException(Sha256Hash txId) {
    super(
        "the node has not accepted "
            + txId
            + "; it stays pending and is offered again at each start, until you 'abandon' it");
  }
}
