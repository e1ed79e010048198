package dev.coinpicker.model;

import com.google.common.collect.ImmutableList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.bitcoinj.base.Coin;
import org.jspecify.annotations.Nullable;

/** An algorithm's answer. Immutable; each modifier returns a copy. */
public final class Selection {
  private final ImmutableList<Candidate> candidates;
  // Written only on a fresh copy, before it is returned.
  private boolean changeless;
  private boolean finished = true;
  private @Nullable String algorithm;
  private ImmutableList<String> notes = ImmutableList.of();
  private int consolidated;
  private Coin consolidationFee = Coin.ZERO;
  private @Nullable Next next;

  private Selection(Collection<Candidate> candidates) {
    this.candidates = ImmutableList.copyOf(candidates);
  }

  /** Returns a selection that gets change whenever the change would not be dust. */
  public static Selection of(Collection<Candidate> candidates) {
    return new Selection(candidates);
  }

  private Selection copy(Consumer<Selection> change) {
    Selection copy = new Selection(candidates);
    copy.changeless = changeless;
    copy.finished = finished;
    copy.algorithm = algorithm;
    copy.notes = notes;
    copy.consolidated = consolidated;
    copy.consolidationFee = consolidationFee;
    copy.next = next;
    change.accept(copy);
    return copy;
  }

  /** Asks for no change. Granted only within {@link Problem#maxExcess()}. */
  public Selection changeless() {
    return copy(s -> s.changeless = true);
  }

  /** Records whether a search ran to its end. Once false, it stays false. */
  public Selection finished(boolean finished) {
    return copy(s -> s.finished &= finished);
  }

  /** Credits the algorithm that was delegated to, unless that one has credited another. */
  public Selection by(String algorithm) {
    return this.algorithm != null ? this : copy(s -> s.algorithm = algorithm);
  }

  /** Adds a remark for the plan. */
  public Selection note(String note) {
    return copy(s -> s.notes = ImmutableList.<String>builder().addAll(notes).add(note).build());
  }

  /** Records how many inputs were taken only because the fee rate is low. */
  public Selection consolidating(int inputs) {
    return copy(s -> s.consolidated = inputs);
  }

  /** Records those inputs, and what they add to the fee. */
  public Selection consolidating(int inputs, Coin extraFee) {
    return consolidating(inputs).copy(s -> s.consolidationFee = extraFee);
  }

  /**
   * Plans a second transaction.
   *
   * @param payments the positions in {@link Spend#upcoming()} that it pays
   * @param inputs what it spends besides this transaction's change
   * @param spendsChange whether it spends this transaction's change
   */
  public Selection then(List<Integer> payments, Selection inputs, boolean spendsChange) {
    return copy(s -> s.next = new Next(payments, inputs, spendsChange));
  }

  /** Returns what was picked. */
  public List<Candidate> candidates() {
    return candidates;
  }

  /** Returns the sum of the effective values, in millisatoshis. */
  public long effectiveValue() {
    return sum(Candidate::effectiveValue);
  }

  /** Returns the size of the inputs. */
  public int vsize() {
    return (int) sum(Candidate::vsize);
  }

  /** Returns the number of inputs. */
  public int inputs() {
    return (int) sum(Candidate::inputs);
  }

  private long sum(ToLongFunction<Candidate> measure) {
    long sum = 0;
    for (Candidate candidate : candidates) {
      sum += measure.applyAsLong(candidate);
    }
    return sum;
  }

  /** Returns whether no change was asked for. */
  public boolean isChangeless() {
    return changeless;
  }

  /** Returns false if a budget ended the search. */
  public boolean isFinished() {
    return finished;
  }

  /** Returns the algorithm that was delegated to, if any. */
  public Optional<String> algorithm() {
    return Optional.ofNullable(algorithm);
  }

  /** Returns the remarks. */
  public List<String> notes() {
    return notes;
  }

  /** Returns how many inputs were taken only because the fee rate is low. */
  public int consolidated() {
    return consolidated;
  }

  /** Returns what those inputs add to the fee. */
  public Coin consolidationFee() {
    return consolidationFee;
  }

  /** Returns the second transaction, if one is planned. */
  public Optional<Next> next() {
    return Optional.ofNullable(next);
  }

  /** The arguments of {@link Selection#then}. */
  public static final class Next {
    private final ImmutableList<Integer> payments;
    private final Selection inputs;
    private final boolean spendsChange;

    private Next(List<Integer> payments, Selection inputs, boolean spendsChange) {
      this.payments = ImmutableList.copyOf(payments);
      this.inputs = inputs;
      this.spendsChange = spendsChange;
    }

    /** Returns the positions in {@link Spend#upcoming()} that it pays. */
    public List<Integer> payments() {
      return payments;
    }

    /** Returns what it spends besides the first transaction's change. */
    public Selection inputs() {
      return inputs;
    }

    /** Returns whether it spends the first transaction's change. */
    public boolean spendsChange() {
      return spendsChange;
    }
  }
}
