package dev.coinpicker;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.util.stream.Stream;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.coinpicker");

  private static void mayUseOnly(String layer, String... others) {
    String[] allowed =
        Stream.concat(
                Stream.of(others),
                Stream.of(
                    layer, "java..", "com.google.common..", "org.jspecify..", "org.bitcoinj.base"))
            .toArray(String[]::new);
    classes()
        .that()
        .resideInAPackage(layer)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(allowed)
        .check(LIBRARY);
  }

  @Test
  void modelKnowsNeitherAlgorithmsNorWallets() {
    mayUseOnly("dev.coinpicker.model", "org.bitcoinj.script");
  }

  @Test
  void algorithmsSeeOnlyTheModel() {
    mayUseOnly("dev.coinpicker.algorithm", "dev.coinpicker.model");
  }

  @Test
  void planningIsFreeOfWalletTypes() {
    noClasses()
        .that()
        .haveNameMatching(".*\\.(Planner|Pricing|Limits|Tiers|Pool|Draft|Plan|Seeds)")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(
            Wallet.class,
            SendRequest.class,
            Transaction.class,
            TransactionOutput.class,
            WalletUtxo.class)
        .check(LIBRARY);
  }

  @Test
  void nothingThatBitcoinjMayRemoveIsUsed() {
    noClasses()
        .should()
        .dependOnClassesThat(resideInAPackage("org.bitcoinj..internal.."))
        .check(LIBRARY);
    GeneralCodingRules.DEPRECATED_API_SHOULD_NOT_BE_USED.check(LIBRARY);
  }
}
