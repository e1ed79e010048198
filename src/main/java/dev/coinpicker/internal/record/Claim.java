package dev.coinpicker.internal.record;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import dev.coinpicker.internal.settings.Setting;
import java.time.Instant;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.TransactionOutPoint;
import org.jspecify.annotations.Nullable;

/** The coins that one send holds. It is saved once that send has been completed. Immutable. */
public final class Claim {
  /** The same for every claim that one request makes. */
  public final String holder;

  public final Set<TransactionOutPoint> coins;
  public final Instant expiry;

  /** The transaction that the send would replace, which spends its coins already; or none. */
  final List<Sha256Hash> replaces;

  final @Nullable Completion completion;

  public Claim(
      String holder,
      Collection<TransactionOutPoint> coins,
      Instant expiry,
      List<Sha256Hash> replaces) {
    this(holder, coins, expiry, replaces, null);
  }

  private Claim(
      String holder,
      Collection<TransactionOutPoint> coins,
      Instant expiry,
      List<Sha256Hash> replaces,
      @Nullable Completion completion) {
    this.holder = holder;
    this.coins = ImmutableSet.copyOf(coins);
    this.expiry = expiry;
    this.replaces = ImmutableList.copyOf(replaces);
    this.completion = completion;
  }

  public boolean isSaved() {
    return completion != null;
  }

  Claim completed(Completion completion) {
    return new Claim(holder, coins, expiry, replaces, completion);
  }

  String line() {
    Completion done = requireNonNull(completion);
    return Page.line(
        Iterables.concat(
            ImmutableList.of(holder, coins, expiry, replaces, done.shape, done.changeScripts),
            done.terms.fields()));
  }

  static Claim read(Iterator<String> fields) {
    return new Claim(
        fields.next(),
        Setting.FROZEN.parse(fields.next()),
        Instant.parse(fields.next()),
        Page.list(fields.next(), Sha256Hash::wrap),
        new Completion(
            Sha256Hash.wrap(fields.next()),
            Page.list(fields.next(), script -> script),
            new Terms(fields)));
  }

  static final class Completion {
    final Sha256Hash shape;

    /** In hex. */
    final List<String> changeScripts;

    final Terms terms;

    Completion(Sha256Hash shape, List<String> changeScripts, Terms terms) {
      this.shape = shape;
      this.changeScripts = ImmutableList.copyOf(changeScripts);
      this.terms = terms;
    }
  }
}
