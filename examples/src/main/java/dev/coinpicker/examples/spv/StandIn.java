package dev.coinpicker.examples.spv;

import com.google.common.collect.ImmutableList;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.bitcoinj.core.Block;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.NetworkParameters;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.params.RegTestParams;

/**
 * All that differs when {@code litecoind} stands in for {@code bitcoind}. It shares Bitcoin's
 * transactions, scripts and protocols, but has its own block 0, proof of work and relay fees.
 */
public final class StandIn {
  /** Bitcoin's relay fees, and no Litecoin extension blocks. */
  public static final ImmutableList<String> FLAGS =
      ImmutableList.of("-dustrelayfee=0.00003", "-minrelaytxfee=0.00001", "-vbparams=mweb:-2:0");

  private StandIn() {}

  /** Judges by what the program prints for {@code -version}. */
  public static boolean isOne(String version) {
    return version.startsWith("Litecoin");
  }

  static NetworkParameters params(String genesisHeader) {
    Block genesis = Block.read(ByteBuffer.wrap(HexFormat.of().parseHex(genesisHeader + "00")));
    return new RegTestParams() {
      @Override
      public Block getGenesisBlock() {
        return genesis;
      }
    };
  }

  static Context context() {
    return new Context(Context.DEFAULT_EVENT_HORIZON, Transaction.DEFAULT_TX_FEE, true, true);
  }
}
