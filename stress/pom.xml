<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.reclaim</groupId>
    <artifactId>reclaim-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>reclaim-stress</artifactId>
  <description>jcstress tests of the memory orderings, and the soak</description>

  <properties>
    <jcstress.version>0.16</jcstress.version>
    <!-- Starting JVMs takes most of a short run, so it has one test of each ordering and one compiler setup. -->
    <jcstress.tests>Asymmetric|Fenced|Epoch|Publication|DepotHandOver|OfPool|Defer|\.LeaseAgainstReplace</jcstress.tests>
    <jcstress.options>-iters 1 -time 300 -af NONE -jvmArgs "-XX:+TieredCompilation"</jcstress.options>
    <!-- Milliseconds after which the run is taken to hang, as corrupt memory can make it. -->
    <jcstress.timeout>600000</jcstress.timeout>
    <jcstress.flag>--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED</jcstress.flag>
    <maven.install.skip>true</maven.install.skip>
    <skipTests>false</skipTests>
    <jcstress.skip>${skipTests}</jcstress.skip>
    <soak.skip>true</soak.skip>
    <soak.minutes>30</soak.minutes>
    <soak.time>${soak.minutes}m</soak.time>
    <soak.seed>1</soak.seed>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-api</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-hazard</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-epoch</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-anchor</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-structures</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.reclaim</groupId>
      <artifactId>reclaim-testkit</artifactId>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jcstress</groupId>
      <artifactId>jcstress-core</artifactId>
      <version>${jcstress.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <annotationProcessorPaths combine.children="append">
                <path>
                  <groupId>org.openjdk.jcstress</groupId>
                  <artifactId>jcstress-core</artifactId>
                  <version>${jcstress.version}</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>jcstress</id>
            <phase>integration-test</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <skip>${jcstress.skip}</skip>
              <timeout>${jcstress.timeout}</timeout>
              <executable>${java.home}/bin/java</executable>
              <workingDirectory>${project.build.directory}</workingDirectory>
              <commandlineArgs>-classpath %classpath org.openjdk.jcstress.Main -jvmArgsPrepend "${jcstress.flag}" -strideSize 64 -strideCount 4 -f 1 -fsm 1 -sc false -pth false -t "${jcstress.tests}" ${jcstress.options}</commandlineArgs>
            </configuration>
          </execution>
          <execution>
            <id>soak</id>
            <phase>verify</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <skip>${soak.skip}</skip>
              <executable>${java.home}/bin/java</executable>
              <workingDirectory>${project.build.directory}</workingDirectory>
              <commandlineArgs>${agrona.flags} -classpath %classpath dev.reclaim.stress.soak.Soak ${soak.time} ${soak.seed}</commandlineArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>stress</id>
      <properties>
        <!-- Every test under the interpreter, C1, C2, and C2 with its randomizers. -->
        <jcstress.tests>.*</jcstress.tests>
        <jcstress.options>-iters 3 -time 1000</jcstress.options>
        <jcstress.timeout>3600000</jcstress.timeout>
        <soak.skip>false</soak.skip>
      </properties>
    </profile>
  </profiles>
</project>
