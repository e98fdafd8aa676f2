package io.gafaelfawr.adapters.http.internal.ingress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.InvalidInputException;
import io.gafaelfawr.user.UsernamePolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IngressRuleTest {
  private static Input read(String rule) {
    Input query = Input.ofQuery("query", rule);
    IngressRule.read(query, "site.example", UsernamePolicy.STRICT);
    return query;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "group",
        "roles",
        "user",
        "Emails",
        "groups[]",
        "allowed_groups",
        "allowedRole",
        "allowed-users",
        "allowed_email_domains",
        "alowed_groups",
        "amp;group",
        "required_scopes",
        "only_user"
      })
  void anotherGatewaysRestrictionMakesTheRuleInvalid(String word) {
    assertThatThrownBy(() -> read("scope=read:all&" + word + "=staff"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(word, "use scope");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"service=a;scope=admin:token", "delegate_to=a?username=ada", "service=a scope=b"})
  void soDoesARestrictionInsideAServicesName(String rule) {
    assertThatThrownBy(() -> read(rule)).hasMessageContaining("join parameters with &");
  }

  @Test
  void otherUnknownWordsArePassedOver() {
    assertThat(read("header=groups&service=users&rule=7&user_agent=a").unknownKeys())
        .containsExactly("rule", "user_agent");
  }
}
