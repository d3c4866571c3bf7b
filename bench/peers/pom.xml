<?xml version="1.0" encoding="UTF-8"?>
<!--
  The libraries of the peers that the benchmark fetches when they are named: a profile for each
  directory here. This is not a module, so that building Reclaim downloads none of them.
-->
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.reclaim</groupId>
  <artifactId>reclaim-bench-peers</artifactId>
  <version>0</version>
  <packaging>pom</packaging>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>bookkeeper</id>
      <dependencies>
        <dependency>
          <groupId>org.apache.bookkeeper</groupId>
          <artifactId>bookkeeper-server</artifactId>
          <version>4.18.2</version>
          <!-- The map is one class, and needs only Guava. -->
          <exclusions>
            <exclusion>
              <groupId>*</groupId>
              <artifactId>*</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
        <dependency>
          <groupId>com.google.guava</groupId>
          <artifactId>guava</artifactId>
          <version>33.5.0-jre</version>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>chronicle</id>
      <dependencies>
        <dependency>
          <groupId>net.openhft</groupId>
          <artifactId>chronicle-map</artifactId>
          <version>2026.1</version>
          <!-- It would report usage over the network. -->
          <exclusions>
            <exclusion>
              <groupId>net.openhft</groupId>
              <artifactId>chronicle-analytics</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>ohc</id>
      <dependencies>
        <dependency>
          <groupId>org.caffinitas.ohc</groupId>
          <artifactId>ohc-core</artifactId>
          <version>0.7.4</version>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>lmdb</id>
      <dependencies>
        <dependency>
          <groupId>org.lmdbjava</groupId>
          <artifactId>lmdbjava</artifactId>
          <version>0.9.3</version>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>netty</id>
      <dependencies>
        <dependency>
          <groupId>io.netty</groupId>
          <artifactId>netty-buffer</artifactId>
          <version>4.2.21.Final</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
