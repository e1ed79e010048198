package dev.coinpicker.testing;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs a test once with each {@link WalletKind}. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@EnumSource(WalletKind.class)
public @interface EveryWallet {}
