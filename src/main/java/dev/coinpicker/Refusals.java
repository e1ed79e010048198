package dev.coinpicker;

import static java.util.Objects.requireNonNull;

import dev.coinpicker.internal.planning.Refusal;
import java.util.function.Supplier;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;

/** Turns the planner's refusals into the exceptions that users catch. */
final class Refusals {
  private Refusals() {}

  static <T> T translating(Supplier<T> work) throws InsufficientMoneyException {
    try {
      return work.get();
    } catch (Refusal.Shortage e) {
      throw insufficientMoney(e);
    } catch (Refusal.TooLarge e) {
      throw new TooLargeException(reason(e), e.maxSendable);
    } catch (Refusal.FeeCap e) {
      throw new FeeCapException(reason(e), e.fee, e.cap);
    } catch (Refusal.Dust e) {
      throw new DustException(reason(e));
    } catch (Refusal.Unsupported e) {
      throw new UnsupportedRequestException(reason(e));
    }
  }

  /**
   * For selectors: {@code completeTx} declares the checked exception, but {@code select} cannot.
   */
  @SuppressWarnings("unchecked")
  static <T, E extends Exception> T undeclared(Supplier<T> work) throws E {
    try {
      return translating(work);
    } catch (InsufficientMoneyException e) {
      throw (E) e;
    }
  }

  private static String reason(Refusal refusal) {
    return requireNonNull(refusal.getMessage());
  }

  private static InsufficientMoneyException insufficientMoney(Refusal.Shortage shortage) {
    return shortage.unavailable.values().stream().mapToLong(Coin::getValue).sum()
            >= shortage.missing.value
        ? new UnavailableMoneyException(shortage.missing, reason(shortage), shortage.unavailable)
        : new InsufficientMoneyException(shortage.missing, reason(shortage));
  }
}
