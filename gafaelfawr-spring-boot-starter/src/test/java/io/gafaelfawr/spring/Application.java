package io.gafaelfawr.spring;

import io.gafaelfawr.testing.Client;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.web.server.context.WebServerApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.test.web.servlet.setup.SecurityMockMvcConfigurers;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.context.WebApplicationContext;

/** A real Spring Boot application with the starter, in Tomcat on loopback. */
record Application(ConfigurableApplicationContext beans) implements AutoCloseable {
  @Configuration(proxyBeanMethods = false)
  @EnableAutoConfiguration
  static class Base {}

  static SpringApplicationBuilder of(Class<?>... parts) {
    return new SpringApplicationBuilder(
            Stream.concat(Stream.of(parts), Stream.of(Base.class)).toArray(Class<?>[]::new))
        .properties("server.address=127.0.0.1", "server.port=0", "server.shutdown=immediate");
  }

  static Application start(String property, Class<?>... parts) {
    return new Application(of(parts).properties(property).run());
  }

  int port() {
    return ((WebServerApplicationContext) beans).getWebServer().getPort();
  }

  Client client() {
    return new Client("http://127.0.0.1:" + port());
  }

  MockMvc mockMvc() {
    return MockMvcBuilders.webAppContextSetup((WebApplicationContext) beans)
        .apply(SecurityMockMvcConfigurers.springSecurity())
        .build();
  }

  @Override
  public void close() {
    beans.close();
  }
}
