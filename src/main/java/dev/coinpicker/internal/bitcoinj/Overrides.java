package dev.coinpicker.internal.bitcoinj;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.MapMaker;
import java.util.Arrays;
import java.util.Map;
import org.bitcoinj.base.Address;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.wallet.Wallet;

/**
 * Tells which of bitcoinj's answers a subclass may have changed. It goes by the types that methods
 * return, since a shrinker changes their names. A yes too many only costs time.
 */
public final class Overrides {
  private static final Map<Class<?>, Overrides> KNOWN = new MapMaker().weakKeys().makeMap();

  /** Whether it may find keys that the wallet does not list. */
  public final boolean keys;

  /** Whether it may choose the change address. */
  public final boolean addresses;

  private Overrides(Class<?> type) {
    keys = declares(type, ECKey.class);
    addresses = declares(type, Address.class);
  }

  public static Overrides of(Wallet wallet) {
    return KNOWN.computeIfAbsent(wallet.getClass(), Overrides::new);
  }

  private static boolean declares(Class<?> type, Class<?> result) {
    try {
      return !type.equals(Wallet.class)
          && (Arrays.stream(type.getDeclaredMethods())
                  .anyMatch(method -> result.isAssignableFrom(method.getReturnType()))
              || declares(requireNonNull(type.getSuperclass()), result));
    } catch (NoClassDefFoundError unlistable) {
      return true;
    }
  }
}
