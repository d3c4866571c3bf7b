<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent: importing this would also import the parent's versions of JUnit, Guava and others. -->
  <groupId>dev.reclaim</groupId>
  <artifactId>reclaim-bom</artifactId>
  <version>0.1.0-SNAPSHOT</version>
  <packaging>pom</packaging>
  <description>One version for all of Reclaim's artifacts</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.reclaim</groupId>
        <artifactId>reclaim-api</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.reclaim</groupId>
        <artifactId>reclaim-structures</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.reclaim</groupId>
        <artifactId>reclaim-hazard</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.reclaim</groupId>
        <artifactId>reclaim-epoch</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.reclaim</groupId>
        <artifactId>reclaim-anchor</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.reclaim</groupId>
        <artifactId>reclaim-micrometer</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.reclaim</groupId>
        <artifactId>reclaim-testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
