<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.reclaim</groupId>
    <artifactId>reclaim-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>reclaim-integration-tests</artifactId>
  <description>Scenarios that span modules, and the checks on architecture and compatibility</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-structures</artifactId>
      <scope>test</scope>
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
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-micrometer</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.4.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
