package io.gafaelfawr.site.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.site.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A slip in the settings never drops a restriction in silence. */
class SettingsSlipsTest {
  @TempDir Path folder;

  private Settings load(String yaml, Map<String, String> variables) throws IOException {
    return Settings.load(
        Optional.of(Files.writeString(folder.resolve("site.yaml"), yaml)),
        Optional.of(folder),
        variables);
  }

  private List<String> warnings(String yaml) throws IOException {
    return load(yaml, Map.of()).findings().warnings();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "&(a=hunter2)(c=d)",
        "&(a=hunter2) (c=d)",
        "& (a=hunter2)(c=d)",
        "&(memberOf=cn=hunter2,o=lab)(c=*)",
        "&hunter2",
        "!(a=hunter2)",
        "! (a=hunter2)",
        "!hunter2!x",
        "!!hunter2",
        "!!null (a=hunter2)",
        "!env hunter2",
        "|(a=hunter2)(c=d)",
        "#hunter2"
      })
  void aSwallowedValueIsRefusedByNameAndNotShown(String value) {
    for (String end : List.of("", "\r\n  userBaseDn: o=a\n")) {
      assertThatThrownBy(() -> warnings("# \uD83D\uDD2D\nldap:\n  userFilter: " + value + end))
          .isInstanceOf(ConfigException.class)
          .hasMessageContainingAll("line 3", "userFilter: ", "quote")
          .hasMessageNotContaining("hunter2");
    }
  }

  @Property(seed = "12", tries = 500)
  void anUnquotedValueIsReadWholeOrRemarkedOn(
      @ForAll
          @Chars({'&', '!', '*', '#', '|', '>', '%', '(', ')', '=', ',', 'a', ' '})
          @StringLength(max = 6)
          String start) {
    String typed = (start + "x").strip();
    YamlTree yaml;
    try {
      yaml = new YamlTree("key: " + typed + "\nnext: 1");
    } catch (IllegalArgumentException e) {
      assertThat(e).hasMessageStartingWith("line ");
      return;
    }
    // Comments as people write them, and after the mark that opens a block of text.
    boolean hasComment = typed.matches("(.* )?#+ .*|.*  #.*|[|>] #.*");
    if (yaml.warnings.isEmpty() && !hasComment) {
      assertThat(yaml.root.path("key").asText()).isEqualTo(typed);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "errorFooter: &text Hello\nknownScopes: {admin:token: *text, admin:userinfo: a, user:token: b}",
        "errorFooter: &nothing\nproxies: *nothing",
        "quota: &spare\n  default: {api: {tap: !!int 5}}",
        "errorFooter: !!str 5\nproxies: !!null",
        "errorFooter: # none yet\nquota: #limits\n  bypass: [staff]  #ours",
        "errorFooter: '&copy; !us #1'",
        "errorFooter: |\n  &copy; us #1\n",
        "oidc: {clientId: null, pinSubject: false, strongLogin: null, usernameClaim: uid}"
      })
  void yamlThatMeansWhatItSaysPassesInSilence(String yaml) throws IOException {
    assertThat(warnings(yaml)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "errorFooter: Room #1|line 1: errorFooter: YAML ends this value",
        "errorFooter: &copy us|line 1: errorFooter: YAML takes this for an anchor",
        "oidc: {strongLogin: {amr: [mfa]}}|oidc.strongLogin: restricts nothing",
        "oidc: {clientId: '', usernameDomain: a.example}|oidc.usernameDomain: restricts nothing",
        "oidc: {clientId: false, pin_subject: true}|oidc.pin_subject: restricts nothing",
        "cilogon: {strongLogin: {amr: [mfa]}}|cilogon.strongLogin: restricts nothing",
        "github: {organizations: [lab]}|github.organizations: restricts nothing",
        "github: {clientId: a, clientSecret: b, organizations: }|github.organizations: names none",
        "{github: {clientId: a, clientSecret: b, organizations: [Lab]}, groupMapping: {read:all: [{github: {organization: lab, team: a}}, {github: {organization: sky, team: a}}]}}|groupMapping.read:all[1]: admits nobody",
        "ldap: {url: null, userFilter: (a=b)}|ldap.userFilter: restricts nothing",
        "ldap: {recheckScopes: yes}|ldap.recheckScopes: restricts nothing",
        "oidcServer: {clients: [{required_scopes: [a]}]}|oidcServer.clients[0].required_scopes: "
      })
  void whatMayNotDoWhatItSaysGetsOneWarning(String yaml, String warning) throws IOException {
    assertThat(warnings(yaml)).singleElement().asString().startsWith(warning);
  }

  @ParameterizedTest
  @ValueSource(strings = {"[]", "lab", "['']", "[null]", "['lab, sky']", "[lab/science]"})
  void organizationsThatNameNoneDoNotMeanAll(String value) {
    assertThatThrownBy(
            () -> warnings("github: {clientId: a, clientSecret: b, organizations: " + value + "}"))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("github.organizations");
  }

  @Test
  void aConfiguredClientsMisspeltFieldIsAnError() {
    String clients =
        "[{\"id\": \"a\", \"secret\": \"b\", \"return_uri\": \"https://a.example/\", \"requiredScopes\": [\"read:all\"]}]";
    assertThatThrownBy(() -> warnings("oidcServer: {enabled: true, clients: " + clients + "}"))
        .hasMessageContaining("did you mean required_scopes?");
    assertThatThrownBy(
            () ->
                load(
                    "oidcServer: {enabled: true}",
                    Map.of("GAFAELFAWR_OIDC_SERVER_CLIENTS", clients)))
        .hasMessageContaining("did you mean required_scopes?");
  }
}
