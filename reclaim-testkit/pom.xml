<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.reclaim</groupId>
    <artifactId>reclaim-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>reclaim-testkit</artifactId>
  <description>Checked mode and conformance suites</description>

  <dependencies>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>compile</scope>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.lincheck</groupId>
      <artifactId>lincheck</artifactId>
    </dependency>
    <dependency>
      <groupId>net.bytebuddy</groupId>
      <artifactId>byte-buddy-agent</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-tree</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-hazard</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-epoch</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-anchor</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
