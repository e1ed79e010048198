package dev.coinpicker.examples.common;

import com.google.common.base.Strings;
import java.nio.file.Path;
import java.util.Objects;

/** How the tools were started: by a script of the checkout, or from the jar. */
public final class Launcher {
  /** A system property, so that help texts can use it too. It ends with a space. */
  private static final String JAR = "coinpicker.jar";

  /** Stands for the command that starts a node, in the description of a command. */
  public static final String START = "${sys:" + JAR + ":-regtest/}start";

  private Launcher() {}

  /** Records the command line that runs the jar. */
  public static void useJar(String command) {
    System.setProperty(JAR, command + " ");
  }

  public static boolean isJar() {
    return System.getProperty(JAR) != null;
  }

  /** Returns what the user types for a script such as {@code regtest/start}. */
  public static String command(String script) {
    return isJar() ? System.getProperty(JAR) + script.substring(script.indexOf('/') + 1) : script;
  }

  /** Returns where a file is kept: in the checkout for scripts, or else in the user's folder. */
  public static Path file(String inCheckout, String inUsersFolder) {
    if (!isJar()) {
      return Path.of(System.getProperty("coinpicker.home", "")).resolve(inCheckout);
    }
    String chosen = System.getenv("COINPICKER_HOME");
    if (!Strings.isNullOrEmpty(chosen)) {
      return Path.of(chosen, inUsersFolder).toAbsolutePath();
    }
    // Java takes user.home from the account, which a container's user may not have.
    String home = Strings.emptyToNull(System.getenv("HOME"));
    return Path.of(
        Objects.requireNonNullElse(home, System.getProperty("user.home")),
        ".coinpicker",
        inUsersFolder);
  }
}
