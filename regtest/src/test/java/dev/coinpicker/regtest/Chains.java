package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Strings;
import dev.coinpicker.Plan;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.examples.common.OfflineWallet;
import java.io.IOException;
import java.util.function.Supplier;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;

/** Opens chains for tests. All share one node, which is started at first use. */
final class Chains {
  enum Kind {
    EMBEDDED,
    NODE
  }

  private static NodeProcess process;

  private Chains() {}

  /** Skips the test unless {@code BITCOIND_EXE} is set. */
  static String executable() {
    String executable = System.getenv("BITCOIND_EXE");
    assumeTrue(!Strings.isNullOrEmpty(executable), "BITCOIND_EXE is not set");
    return executable;
  }

  static synchronized Node node() throws IOException {
    if (process == null) {
      process = NodeProcess.start(executable(), false);
    }
    // The reward halves every 150 blocks, but the faucet's change keeps it supplied.
    process.node().mine(1);
    return process.node();
  }

  static Chain open(Kind kind, Supplier<Wallet> wallet) throws Exception {
    return kind == Kind.NODE ? new NodeChain(node(), wallet) : new EmbeddedChain(wallet);
  }

  static Chain open(Kind kind) throws Exception {
    return open(kind, Demo::newWallet);
  }

  static SendRequest request(Address recipient, long satoshis, long satPerKvB) {
    SendRequest request = SendRequest.to(recipient, Coin.valueOf(satoshis));
    request.feePerKb = Coin.valueOf(satPerKvB);
    return request;
  }

  static SendRequest request(long satoshis) {
    return request(OfflineWallet.STRANGER, satoshis, 10_000);
  }

  /** Sends, and checks the plan against the chain's own view of fee and size. */
  static Plan send(Chain chain, PreparedSend send) throws Exception {
    Receipt receipt = chain.submit(chain.wallet().sendCoinsOffline(send.request()));
    Plan plan = send.plan();
    assertEquals(plan.fee(), receipt.fee());
    assertTrue(receipt.vsize() <= plan.vsize(), "the size paid for covers the signed size");
    assertTrue(
        receipt.vsize() >= plan.vsize() - 3 * plan.inputs().size(), "and is not far above it");
    assertTrue(
        receipt.fee().value * 1000 >= send.request().feePerKb.value * receipt.vsize(),
        "the rate is met");
    return plan;
  }
}
