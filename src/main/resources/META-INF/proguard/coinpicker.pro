# CoinPicker needs no keep rule. Its nullness annotations are not on the class path at run time.
-dontwarn org.jspecify.annotations.**
