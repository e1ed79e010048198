# What any bitcoinj app needs. No rule here may match a class of CoinPicker, not even the usual one for all enums.
-keep class app.Main { public static void main(java.lang.String[]); }
# It finds its word list relative to its own package.
-keepnames class org.bitcoinj.crypto.MnemonicCode
-keepclassmembers class * extends com.google.protobuf.GeneratedMessageLite { <fields>; }
-keepclassmembers enum org.bitcoinj.** {
  public static **[] values();
  public static ** valueOf(java.lang.String);
}
-dontnote
-keepattributes SourceFile, LineNumberTable

-optimizationpasses 3
-allowaccessmodification
-overloadaggressively
-repackageclasses
