package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.MoreCollectors;
import java.io.IOException;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Block;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;

/**
 * A block of Java in the README or the manual. One that declares a public class is compiled as it
 * stands, for Java 8. Any other is a fragment, and becomes a method of a {@link SnippetScope}.
 *
 * @param line the line of the page on which its code starts
 */
record Snippet(Path page, int line, String code) {
  private static final Path ROOT = Path.of("..");
  private static final Pattern PUBLIC_CLASS =
      Pattern.compile("(?m)^public (?:final )?class (\\w+)");
  private static final Pattern STATEMENT = Pattern.compile("(?m)\\);\\s*(//.*)?$");
  private static final Pattern IMPORTS_OF_ITS_OWN = Pattern.compile("\\A(?:import .*\\s+)*");
  private static final String IMPORTS =
      Stream.of(
              "dev.coinpicker",
              "dev.coinpicker.algorithm",
              "dev.coinpicker.model",
              "java.io",
              "java.math",
              "java.nio.file",
              "java.time",
              "java.util",
              "org.bitcoinj.base",
              "org.bitcoinj.core",
              "org.bitcoinj.crypto",
              "org.bitcoinj.kits",
              "org.bitcoinj.script",
              "org.bitcoinj.wallet")
          .map("import %s.*; "::formatted)
          .collect(Collectors.joining());

  static List<Snippet> all() throws IOException {
    List<Snippet> all = new ArrayList<>();
    try (Stream<Path> docs = Files.walk(ROOT.resolve("docs"))) {
      for (Path page :
          Stream.concat(Stream.of(ROOT.resolve("README.md")), docs.sorted()).toList()) {
        if (page.toString().endsWith(".md")) {
          all.addAll(in(ROOT.relativize(page), Files.readString(page)));
        }
      }
    }
    return all;
  }

  /** Returns the only snippet that has this text. */
  static Snippet containing(String text) throws IOException {
    return all().stream()
        .filter(snippet -> snippet.code.contains(text))
        .collect(MoreCollectors.onlyElement());
  }

  /** A block that names no language counts if it looks like Java, so that none slips through. */
  static List<Snippet> in(Path page, String markdown) {
    List<Snippet> found = new ArrayList<>();
    Parser.builder()
        .includeSourceSpans(IncludeSourceSpans.BLOCKS)
        .build()
        .parse(markdown)
        .accept(
            new AbstractVisitor() {
              @Override
              public void visit(FencedCodeBlock block) {
                add(block, 2, block.getInfo(), block.getLiteral());
              }

              @Override
              public void visit(IndentedCodeBlock block) {
                add(block, 1, "", block.getLiteral());
              }

              private void add(Block block, int offset, String language, String code) {
                if (language.matches("(?i)java\\b.*")
                    || (language.isEmpty() && STATEMENT.matcher(code).find())) {
                  found.add(
                      new Snippet(
                          page, block.getSourceSpans().get(0).getLineIndex() + offset, code));
                }
              }
            });
    return found;
  }

  Optional<String> className() {
    return PUBLIC_CLASS.matcher(code).results().findFirst().map(match -> match.group(1));
  }

  /** Compiles it into a folder. Errors and stack traces have the line numbers of the page. */
  Class<?> compile(Path folder) throws IOException, ClassNotFoundException {
    String name = className().orElse("Fragment");
    Path source = folder.resolve(name + ".java");
    Files.writeString(source, className().isPresent() ? "\n".repeat(line - 1) + code : wrapped());
    List<String> options =
        List.of(
            "--release",
            className().isPresent() ? "8" : "17",
            "-encoding",
            "UTF-8",
            "-proc:none",
            "-Xlint:deprecation,unchecked,-options",
            "-Werror",
            "-cp",
            System.getProperty("java.class.path"));
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    StringWriter errors = new StringWriter();
    try (StandardJavaFileManager files = javac.getStandardFileManager(null, null, null)) {
      assertTrue(
          javac
              .getTask(errors, files, null, options, null, files.getJavaFileObjects(source))
              .call(),
          () -> this + " does not compile:\n" + errors);
    }
    return new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())
        .loadClass(name);
  }

  /** The names in scope are fields, so a fragment may declare its own in their place. */
  private String wrapped() {
    String opening =
        "public class Fragment extends dev.coinpicker.regtest.SnippetScope {"
            + " protected void fragment() throws Exception { ";
    return IMPORTS
        + "\n".repeat(line - 1)
        + IMPORTS_OF_ITS_OWN.matcher(code).replaceFirst("$0" + opening)
        + "}}\n";
  }

  @Override
  public String toString() {
    return page + ":" + line;
  }
}
