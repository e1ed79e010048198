package dev.coinpicker.internal.bitcoinj;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;

/**
 * Tells whether a wallet has taken an extension. {@code addExtension} and the loader both ask it
 * for its id and nothing else, but only a wallet keeps the answer, as the key of its extensions.
 * Where that cannot be seen, the verdict is no.
 */
public final class ExtensionId {
  private final String id;
  private final List<WeakReference<String>> given = new ArrayList<>();
  private boolean kept;

  public ExtensionId(String id) {
    this.id = id;
  }

  /** Returns a copy of the id whose fate can be followed. */
  public synchronized String copy() {
    String copy = new String(id.toCharArray());
    given.removeIf(earlier -> earlier.get() == null);
    given.add(new WeakReference<>(copy));
    return copy;
  }

  /** Asks for a garbage collection until the answer is yes, so it is for the rare case only. */
  public synchronized boolean isKept() {
    if (!kept && !given.isEmpty()) {
      WeakReference<Object> unkept = new WeakReference<>(new Object());
      Runtime.getRuntime().gc();
      kept = unkept.get() == null && given.stream().anyMatch(copy -> copy.get() != null);
    }
    return kept;
  }
}
