package io.gafaelfawr.spring;

import io.gafaelfawr.adapters.http.GafaelfawrPrincipal;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.security.Principal;
import java.util.concurrent.Callable;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** What the applications of these tests serve. */
@RestController
class Pages {
  @RequestMapping({"/open", "/data", "/only-ada"})
  String user(Principal user) {
    return user == null ? "nobody" : user.getName();
  }

  @GetMapping("/me")
  String me(
      @AuthenticationPrincipal GafaelfawrPrincipal user,
      Authentication authentication,
      HttpServletRequest request) {
    return user.metadata().uid().orElseThrow().value()
        + " "
        + authentication.getAuthorities()
        + " "
        + request.getHeader("Authorization");
  }

  @GetMapping("/later")
  Callable<String> later() {
    return () -> SecurityContextHolder.getContext().getAuthentication().getName();
  }

  @GetMapping("/secret")
  @PreAuthorize("hasAuthority('SCOPE_admin') or hasRole('ADMIN')")
  String secret() {
    return "secret";
  }

  @GetMapping("/csrf")
  String csrf(CsrfToken token) {
    return token.getToken();
  }

  @GetMapping("/save")
  boolean save(HttpServletRequest request, HttpServletResponse response) {
    var sessions = new HttpSessionSecurityContextRepository();
    sessions.saveContext(SecurityContextHolder.getContext(), request, response);
    boolean saved = sessions.containsContext(request);
    request
        .getSession()
        .setAttribute(
            HttpSessionSecurityContextRepository.SPRING_SECURITY_CONTEXT_KEY,
            SecurityContextHolder.getContext());
    return saved;
  }
}
