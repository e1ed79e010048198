package dev.coinpicker.testing;

import dev.coinpicker.CoinPicker;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.core.Context;
import org.bitcoinj.wallet.WalletProtobufSerializer;

/** The two kinds of wallet, each also with a restart between the steps of a test. */
public enum WalletKind {
  PLAIN,
  FACTORY,
  PLAIN_RESTARTED,
  FACTORY_RESTARTED;

  private static final CoinPicker DEFAULTS = CoinPicker.builder().build();

  public boolean isFactory() {
    return this == FACTORY || this == FACTORY_RESTARTED;
  }

  public WalletProtobufSerializer.WalletFactory factory() {
    return isFactory() ? DEFAULTS.walletFactory() : WalletProtobufSerializer.WalletFactory.DEFAULT;
  }

  public TestWallet with(long... values) {
    TestWallet w = new TestWallet(BitcoinNetwork.REGTEST, factory());
    w.fund(values);
    return w;
  }

  /** Returns the wallet for the next step. */
  public TestWallet later(TestWallet w) throws Exception {
    return this == PLAIN || this == FACTORY ? w : restart(w);
  }

  /** Returns the wallet as a new process loads it, which shares no confidence with this one. */
  public TestWallet restart(TestWallet w) throws Exception {
    byte[] file = w.save();
    Context.propagate(new Context());
    return TestWallet.load(file, factory());
  }
}
