package dev.coinpicker.internal.planning;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class StageTest {
  @Test
  void theManualListsTheSameStages() throws Exception {
    String page = Files.readString(Path.of("../docs/pending.md"));
    assertEquals(
        List.of(Stage.values()),
        Pattern.compile("(?m)^\\| \\d \\| ([^|]+) \\|")
            .matcher(page)
            .results()
            .map(row -> Stage.valueOf(row.group(1).toUpperCase(Locale.ROOT).replace(' ', '_')))
            .toList());
  }
}
