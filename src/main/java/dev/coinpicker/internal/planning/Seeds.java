package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import com.google.common.primitives.Longs;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * Seeds random algorithms so that the same payment draws the same coins, yet no outsider can tell
 * which.
 */
final class Seeds {
  private final byte[] key;

  Seeds(Settings settings, byte[] secret) {
    key = settings.get(Setting.SEED).map(Longs::toByteArray).orElse(secret);
  }

  /** The payment and the coins go in too, or every payment would draw the same positions. */
  long derive(Spend spend, List<Candidate> candidates) {
    long digest = 0;
    for (Candidate candidate : candidates) {
      // A sum of mixed values, because the order of the coins must not matter.
      digest += Long.rotateLeft(candidate.effectiveValue() * 0x9E3779B97F4A7C15L, 29);
    }
    return Hashing.sha256()
        .newHasher()
        .putBytes(key)
        .putLong(digest)
        .putLong(spend.amount().value)
        .putLong(spend.feeRate().satPerKvB())
        .hash()
        .asLong();
  }

  /** Returns an order that looks random to all who lack the key, and is the same each time. */
  List<Utxo> shuffled(List<Utxo> coins) {
    ByteBuffer halves = ByteBuffer.wrap(Hashing.sha256().hashBytes(key).asBytes());
    HashFunction keyed = Hashing.sipHash24(halves.getLong(), halves.getLong());
    ToLongFunction<Utxo> rank =
        coin ->
            keyed.newHasher().putBytes(coin.txId().getBytes()).putInt(coin.index()).hash().asLong();
    return ImmutableList.sortedCopyOf(Comparator.comparingLong(rank), coins);
  }
}
