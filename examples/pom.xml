<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.reclaim</groupId>
    <artifactId>reclaim-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>reclaim-examples</artifactId>
  <description>The code of the README and the guides, compiled and tested</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-structures</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-hazard</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-epoch</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-anchor</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
