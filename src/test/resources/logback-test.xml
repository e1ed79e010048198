<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <encoder><pattern>%level %logger{0}: %msg%n</pattern></encoder>
  </appender>
  <root level="ERROR"><appender-ref ref="console"/></root>
  <!-- WalletAppKit logs errors about its own threads when it is stopped right after its start. -->
  <logger name="org.bitcoinj.core" level="off"/>
</configuration>
