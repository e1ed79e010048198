<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>example</groupId>
  <artifactId>consumer</artifactId>
  <version>1</version>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.release>8</maven.compiler.release>
    <coinpicker.version>0.1.0</coinpicker.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.coinpicker</groupId>
      <artifactId>coinpicker</artifactId>
      <version>${coinpicker.version}</version>
    </dependency>
    <!-- Listed only so that the build fails if they were not installed. -->
    <dependency>
      <groupId>dev.coinpicker</groupId>
      <artifactId>coinpicker</artifactId>
      <version>${coinpicker.version}</version>
      <classifier>sources</classifier>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.coinpicker</groupId>
      <artifactId>coinpicker</artifactId>
      <version>${coinpicker.version}</version>
      <classifier>javadoc</classifier>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
      </plugin>
    </plugins>
  </build>
</project>
