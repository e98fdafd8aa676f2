<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.gafaelfawr</groupId>
    <artifactId>gafaelfawr-parent</artifactId>
    <version>1.2.0</version>
  </parent>
  <artifactId>gafaelfawr-client</artifactId>
  <description>Asks a running gateway, with no access to its stores.</description>

  <properties>
    <module.name>io.gafaelfawr.client</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.gafaelfawr</groupId>
      <artifactId>gafaelfawr-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <!-- Only ClientGuard needs these two, and the second only to compile the descriptor. -->
    <dependency>
      <groupId>io.gafaelfawr</groupId>
      <artifactId>gafaelfawr-adapters-http</artifactId>
      <version>${project.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>jakarta.servlet</groupId>
      <artifactId>jakarta.servlet-api</artifactId>
      <version>6.1.0</version>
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
        <dependency>
          <groupId>io.gafaelfawr</groupId>
          <artifactId>gafaelfawr-adapters-storage</artifactId>
          <version>${project.version}</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>io.gafaelfawr</groupId>
          <artifactId>gafaelfawr-adapters-javalin</artifactId>
          <version>${project.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
