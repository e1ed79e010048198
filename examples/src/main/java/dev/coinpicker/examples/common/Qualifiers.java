package dev.coinpicker.examples.common;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Supplier;
import com.google.common.base.Suppliers;
import java.text.DateFormatSymbols;
import java.text.NumberFormat;
import java.util.Currency;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells words for currencies, thousands and months, in every language of the JDK's locale data. */
final class Qualifiers {
  private static final Set<String> COUNTRIES = Set.of(Locale.getISOCountries());
  private static final Supplier<Pattern> CURRENCY = words("^", Qualifiers::currency);

  /** After a preposition or a bracket, since "Mila" and "Bin" are names too. */
  private static final Supplier<Pattern> SCALE =
      words("(?:\\b\\p{L}{1,2} |\\(|^(?=\\w+$))", Qualifiers::scales);

  private static final Supplier<Pattern> MONTH =
      words("^", locale -> Stream.of(DateFormatSymbols.getInstance(locale).getMonths()));

  private Qualifiers() {}

  static boolean isMonth(String word) {
    return MONTH.get().matcher(word).find();
  }

  static boolean isCurrency(String word) {
    return CURRENCY.get().matcher(word).find();
  }

  static boolean hasScale(String text) {
    // Chinese counts in ten thousands, so the data lacks its thousand.
    return text.contains("千") || SCALE.get().matcher(text).find();
  }

  private static Stream<String> currency(Locale locale) {
    return Stream.of(locale)
        .filter(place -> COUNTRIES.contains(place.getCountry()))
        .flatMap(place -> Stream.ofNullable(Currency.getInstance(place)))
        .flatMap(
            money ->
                Stream.of(
                    money.getDisplayName(Locale.forLanguageTag(locale.getLanguage())),
                    money.getDisplayName(Locale.ENGLISH).replaceFirst(".* ", "")));
  }

  private static Stream<String> scales(Locale locale) {
    return Stream.of(locale)
        .filter(language -> language.getCountry().isEmpty())
        .map(language -> NumberFormat.getCompactNumberInstance(language, NumberFormat.Style.LONG))
        .flatMap(format -> Stream.of(1_000, 50_000, 1_000_000).map(format::format));
  }

  /** A word may take an ending. Of ideographs, the last is the noun. Loading takes a second. */
  private static Supplier<Pattern> words(String before, Function<Locale, Stream<String>> source) {
    return Suppliers.memoize(
        () ->
            Pattern.compile(
                Stream.of(Locale.getAvailableLocales())
                    .flatMap(source)
                    .flatMap(Pattern.compile("[^\\p{L}\\p{M}]+")::splitAsStream)
                    .distinct()
                    .filter(word -> word.length() > 2 || word.matches("\\p{IsHan}+"))
                    .map(
                        word ->
                            word.matches("\\p{IsHan}+")
                                ? word.substring(word.length() - 1)
                                : before + word + (word.length() > 4 ? "?" : "") + "\\w{0,3}\\b")
                    .collect(joining("|", "(?iU)", ""))));
  }
}
