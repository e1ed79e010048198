<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.coinpicker</groupId>
    <artifactId>coinpicker-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>coinpicker-regtest</artifactId>
  <name>CoinPicker regtest</name>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.coinpicker</groupId>
      <artifactId>coinpicker-examples</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
