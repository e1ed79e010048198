package dev.coinpicker.internal.bitcoinj;

import com.google.common.collect.ImmutableSet;
import dev.coinpicker.OwnChange;
import java.util.Arrays;
import java.util.Optional;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletProtobufSerializer;

/**
 * Tells which of bitcoinj's methods has called us, where it makes the same call for two purposes.
 * Nothing but the stack tells a sweep from a query for the balance.
 */
public final class Caller {
  private static final ImmutableSet<String> DECISIVE =
      ImmutableSet.of(
          Wallet.class.getName(),
          WalletProtobufSerializer.class.getName(),
          WalletLock.class.getName());

  private Caller() {}

  /** Returns whether it is a wallet, rather than the code that loads one. */
  public static boolean isWallet() {
    return walletMethod().isPresent();
  }

  public static boolean isBalanceQuery() {
    return walletMethod().filter("getBalance"::equals).isPresent();
  }

  /**
   * A wallet asks a selector for two things only. If names are obfuscated, this errs towards
   * checking limits.
   */
  public static boolean isSend() {
    return walletMethod().filter(method -> !method.equals("getBalance")).isPresent();
  }

  /**
   * Returns whether a send calls with no selector of the app's in between, which might withhold
   * coins.
   */
  public static boolean isDirectSend() {
    String library = OwnChange.class.getName().replace(OwnChange.class.getSimpleName(), "");
    return isSend()
        && Arrays.stream(new Throwable().getStackTrace())
            .map(StackTraceElement::getClassName)
            .filter(name -> !name.startsWith(library))
            .findFirst()
            .filter(Wallet.class.getName()::equals)
            .isPresent();
  }

  private static Optional<String> walletMethod() {
    return Arrays.stream(new Throwable().getStackTrace())
        .filter(frame -> DECISIVE.contains(frame.getClassName()))
        .findFirst()
        .filter(frame -> frame.getClassName().equals(Wallet.class.getName()))
        .map(StackTraceElement::getMethodName);
  }
}
