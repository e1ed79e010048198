<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder><pattern>%level %logger{0}: %msg%n</pattern></encoder>
  </appender>
  <!-- COINPICKER_LOG=info shows what bitcoinj is doing. -->
  <root level="${COINPICKER_LOG:-error}"><appender-ref ref="stderr"/></root>
</configuration>
