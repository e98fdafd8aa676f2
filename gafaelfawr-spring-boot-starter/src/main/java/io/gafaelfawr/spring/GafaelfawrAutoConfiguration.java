package io.gafaelfawr.spring;

import io.gafaelfawr.adapters.http.RequestGuard;
import io.gafaelfawr.adapters.http.Routes;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.util.EnumSet;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration;
import org.springframework.boot.security.autoconfigure.actuate.web.servlet.ManagementWebSecurityAutoConfiguration;
import org.springframework.boot.security.autoconfigure.web.servlet.SecurityFilterProperties;
import org.springframework.boot.security.autoconfigure.web.servlet.ServletWebSecurityAutoConfiguration;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;

/**
 * Guards a Spring Boot application, given the property {@code gafaelfawr.url} or {@code
 * gafaelfawr.settings}, or a guard as a bean. Every request needs a user, unless the application
 * has a {@link SecurityFilterChain} or {@link Routes} of its own.
 */
@AutoConfiguration(
    before = {
      ServletWebSecurityAutoConfiguration.class,
      ManagementWebSecurityAutoConfiguration.class,
      UserDetailsServiceAutoConfiguration.class
    })
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@Import(GuardConfiguration.class)
@SuppressWarnings("exports") // Only Spring reads these annotations.
public final class GafaelfawrAutoConfiguration {
  GafaelfawrAutoConfiguration() {}

  @Bean
  Gateway gafaelfawrGateway(RequestGuard guard, ObjectProvider<Routes> routes) {
    return new Gateway(
        guard,
        Optional.ofNullable(routes.getIfAvailable()).map(table -> new TableFilter(guard, table)));
  }

  /**
   * The table also stands behind Spring Security, for what goes round our part of it: another
   * chain, an ignored path, a dispatch by name. A rule that has passed is not decided again.
   */
  @Bean
  FilterRegistrationBean<Filter> gafaelfawrTable(Gateway gateway, Environment environment) {
    Filter none = (request, response, chain) -> chain.doFilter(request, response);
    var registration =
        new FilterRegistrationBean<>(gateway.table().map(Filter.class::cast).orElse(none));
    registration.setEnabled(gateway.table().isPresent());
    registration.addUrlPatterns("/*");
    registration.addServletNames("*");
    registration.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
    registration.setOrder(
        environment.getProperty(
                "spring.security.filter.order",
                Integer.class,
                SecurityFilterProperties.DEFAULT_FILTER_ORDER)
            + 1);
    return registration;
  }

  @Bean
  @ConditionalOnMissingBean
  SecurityFilterChain gafaelfawrFilterChain(HttpSecurity http, Gateway gateway) {
    boolean byTable = gateway.table().isPresent();
    var ours = new GafaelfawrSecurity(byTable);
    return http.with(ours)
        .authorizeHttpRequests(
            requests -> {
              if (byTable) {
                requests.anyRequest().permitAll();
              } else {
                requests.anyRequest().authenticated();
              }
            })
        // A table may open a path to programs that have no token of either kind.
        .csrf(csrf -> csrf.ignoringRequestMatchers(ours::isUnforgeable))
        // The gateway remembers where a browser was going, and only its logout ends a session.
        .requestCache(AbstractHttpConfigurer::disable)
        .logout(AbstractHttpConfigurer::disable)
        .build();
  }

  /** Keeps Spring Boot from making up a user and logging a password, unless one is configured. */
  @Bean
  @ConditionalOnMissingBean({
    UserDetailsService.class,
    AuthenticationProvider.class,
    AuthenticationManager.class
  })
  @ConditionalOnProperty(
      name = {"spring.security.user.name", "spring.security.user.password"},
      havingValue = "false",
      matchIfMissing = true)
  UserDetailsService gafaelfawrNoPasswords() {
    return new InMemoryUserDetailsManager();
  }

  /** Without this, a {@code @PreAuthorize} would silently let everyone through. */
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnMissingBean(annotation = EnableMethodSecurity.class)
  @EnableMethodSecurity
  static final class MethodSecurity {}
}
