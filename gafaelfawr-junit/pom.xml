<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.gafaelfawr</groupId>
    <artifactId>gafaelfawr-parent</artifactId>
    <version>1.2.0</version>
  </parent>
  <artifactId>gafaelfawr-junit</artifactId>
  <description>A real gateway in memory, for an application's own tests.</description>

  <properties>
    <module.name>io.gafaelfawr.junit</module.name>
    <spring-security.version>7.2.1</spring-security.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.gafaelfawr</groupId>
      <artifactId>gafaelfawr-adapters-javalin</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.gafaelfawr</groupId>
      <artifactId>gafaelfawr-adapters-storage</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- JUnit's parts must all be of one version, which is the application's to choose. -->
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <!-- Only @WithGafaelfawrUser needs Spring, and whoever uses it has these already. -->
    <dependency>
      <groupId>io.gafaelfawr</groupId>
      <artifactId>gafaelfawr-spring-boot-starter</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework.security</groupId>
      <artifactId>spring-security-test</artifactId>
      <version>${spring-security.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>tests</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>io.gafaelfawr</groupId>
          <artifactId>gafaelfawr-testing</artifactId>
          <version>${project.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <!-- The tests' libraries are not all fit for the module path. -->
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <executions>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <useModulePath>false</useModulePath>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <configuration>
              <useModulePath>false</useModulePath>
            </configuration>
          </plugin>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
            <configuration>
              <legacyMode>false</legacyMode>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
