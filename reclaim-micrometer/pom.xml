<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.reclaim</groupId>
    <artifactId>reclaim-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>reclaim-micrometer</artifactId>
  <description>A reclaimer's figures as Micrometer meters</description>

  <dependencies>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-api</artifactId>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-core</artifactId>
      <version>1.16.9</version>
    </dependency>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-hazard</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
