<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.gafaelfawr</groupId>
    <artifactId>gafaelfawr-parent</artifactId>
    <version>1.2.0</version>
  </parent>
  <artifactId>gafaelfawr-adapters-firestore</artifactId>
  <description>UID and GID allocation in Google Firestore.</description>

  <properties>
    <module.name>io.gafaelfawr.firestore</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.gafaelfawr</groupId>
      <artifactId>gafaelfawr-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.google.cloud</groupId>
      <artifactId>google-cloud-firestore</artifactId>
      <version>3.47.0</version>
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
    </profile>
  </profiles>
</project>
