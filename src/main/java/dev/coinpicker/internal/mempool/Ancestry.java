package dev.coinpicker.internal.mempool;

import dev.coinpicker.model.Utxo;
import java.util.List;

/** What the pending parents of a transaction's inputs demand of it. */
public interface Ancestry {
  Ancestry NONE =
      new Ancestry() {
        @Override
        public long feeOwed(List<Utxo> inputs) {
          return 0;
        }

        @Override
        public int maxVsize(List<Utxo> inputs) {
          return Integer.MAX_VALUE;
        }
      };

  /** Returns the satoshis that lift the inputs' pending ancestors to the requested rate. */
  long feeOwed(List<Utxo> inputs);

  /** Returns the size that nodes still allow a child of these inputs. */
  int maxVsize(List<Utxo> inputs);
}
