<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.gafaelfawr</groupId>
    <artifactId>gafaelfawr-parent</artifactId>
    <version>1.2.0</version>
  </parent>
  <artifactId>gafaelfawr-adapters-ldap</artifactId>
  <description>The user directory, in LDAP.</description>

  <properties>
    <module.name>io.gafaelfawr.ldap</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.gafaelfawr</groupId>
      <artifactId>gafaelfawr-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.unboundid</groupId>
      <artifactId>unboundid-ldapsdk</artifactId>
      <version>7.0.7</version>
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
