package dev.coinpicker;

import static com.tngtech.archunit.base.DescribedPredicate.anyElementThat;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.core.domain.properties.HasModifiers.Predicates.modifier;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.codeUnits;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import dev.coinpicker.internal.bitcoinj.Tag;
import java.util.EnumMap;
import java.util.EnumSet;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.coinpicker");

  private static final String ROOT = "dev.coinpicker";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      model             |
      internal.search   | model
      internal.cost     | model internal.search
      algorithm         | model internal.search internal.cost
      internal.mempool  | model internal.search
      internal.settings | model algorithm
      internal.planning | model algorithm internal.search internal.settings internal.mempool
      internal.bitcoinj | model internal.settings internal.planning
      internal.record   | model internal.settings internal.bitcoinj
      internal.reading  | model internal.settings internal.mempool internal.planning internal.bitcoinj internal.record
      internal.sending  | model internal.settings internal.mempool internal.planning internal.bitcoinj internal.record internal.reading
      """)
  void arrowsPointOneWay(String name, String uses) {
    String[] allowed =
        Splitter.on(' ')
            .omitEmptyStrings()
            .splitToStream(name + " " + Strings.nullToEmpty(uses))
            .map(used -> ROOT + "." + used)
            .toArray(String[]::new);
    classes()
        .that()
        .resideInAPackage(ROOT + "." + name)
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(allowed)
                .or(resideOutsideOfPackage(ROOT + ".."))
                .or(resideInAPackage(ROOT).and(assignableTo(Enum.class))))
        .check(LIBRARY);
  }

  @Test
  void onlyTheRootAndTheAdapterSeeWallets() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            ROOT,
            "..internal.bitcoinj",
            "..internal.record",
            "..internal.reading",
            "..internal.sending")
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.bitcoinj.wallet..")
                .or(
                    belongToAnyOf(
                        Transaction.class, TransactionInput.class, TransactionOutput.class)))
        .check(LIBRARY);
  }

  @Test
  void noPublicSignatureNamesAnInternalType() {
    DescribedPredicate<JavaClass> internal = resideInAPackage("..internal..");
    codeUnits()
        .that()
        .arePublic()
        .and()
        .areDeclaredInClassesThat(not(internal).and(modifier(JavaModifier.PUBLIC)))
        .should()
        .notHaveRawReturnType(internal)
        .andShould()
        .notHaveRawParameterTypes(anyElementThat(internal))
        .check(LIBRARY);
  }

  /** These look for {@code values()} by its name, which a shrinker changes. */
  @Test
  void noEnumIsListedByReflection() {
    noClasses()
        .should()
        .dependOnClassesThat(belongToAnyOf(EnumMap.class, EnumSet.class))
        .orShould()
        .callMethodWhere(
            target(nameMatching("enumKeys|enumSetValues|getEnumConstants|.*mmutableEnum.*")))
        .check(LIBRARY);
  }

  @Test
  void nothingThatBitcoinjMayRemoveIsUsed() {
    noClasses()
        .should()
        .dependOnClassesThat(resideInAPackage("org.bitcoinj..internal.."))
        .check(LIBRARY);
    GeneralCodingRules.DEPRECATED_API_SHOULD_NOT_BE_USED.check(
        LIBRARY.that(not(belongToAnyOf(Tag.class))));
  }
}
