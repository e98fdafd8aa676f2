package io.gafaelfawr.site.internal.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ForwardingMap;
import io.gafaelfawr.adapters.http.internal.input.Scalars;
import io.gafaelfawr.site.ConfigException;
import io.gafaelfawr.token.Token;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  private static final String BOOTSTRAP = "gt-" + "B".repeat(22) + "." + "b".repeat(22);
  private static final String CLEAN =
      """
      errorFooter: "Écrivez à l'équipe"
      github:
        clientId: "0123.50"
      quota:
        default:
          api: {tap: 5}
        groups:
          heavy:
            api: {tap: 5}
            notebook: {cpu: 1, memory: 2}
      """;

  @TempDir Path folder;
  private final Map<String, String> environment =
      new HashMap<>(Map.of("GAFAELFAWR_GITHUB_CLIENT_SECRET", "hunter2"));

  private Settings load(byte[] file, Map<String, String> variables) throws IOException {
    return Settings.load(
        Optional.of(Files.write(folder.resolve("site.yaml"), file)),
        Optional.of(folder),
        variables);
  }

  private Map<String, String> values(String yaml) throws IOException {
    return load(yaml.getBytes(UTF_8), environment).findings().values();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void encodingsMarksAndLineEndsChangeNothing(String charset) throws IOException {
    for (String saved :
        List.of(CLEAN, "\uFEFF" + CLEAN.replace("\n", "\r\n"), "---\n" + CLEAN + "---\n")) {
      assertThat(load(saved.getBytes(charset), environment).findings().values())
          .isEqualTo(values(CLEAN));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          url: "smtp://a:hunter2@b", from: a@b | mail.url: must not hold a password
          url: "smtp://a@b", from: a@b         | there is no password
          url: "smtp://b", from: a@b, password: hunter2 | names no user
          url: "smtp://b", from: nobody        | mail.from: must be one address
          from: a@b                            | mail.url: is required
          """)
  void wrongMailSettingsAreNamedAndShowNoPassword(String fields, String complaint) {
    assertThatThrownBy(() -> values("mail: {" + fields + "}"))
        .hasMessageContaining(complaint)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void aBaseUrlThatWouldLoseTheCookieIsWarnedOf() throws IOException {
    assertThat(load("baseUrl: http://site.example".getBytes(UTF_8), Map.of()).findings().warnings())
        .anyMatch(warning -> warning.contains("baseUrl: is plain HTTP"));
  }

  @Test
  void anchorsMergesAndAnUnquotedNumberMeanWhatTheCleanFormMeans() throws IOException {
    assertThat(
            values(
                CLEAN
                    .replace("\"0123.50\"", "0123.50")
                    .replace("default:", "default: &base")
                    .replace("      api: {tap: 5}", "      <<: *base")))
        .isEqualTo(values(CLEAN))
        .containsEntry("github.clientId", "0123.50");
  }

  @Test
  void everyProblemIsReportedAtOnceWithItsLine() {
    assertThatThrownBy(
            () ->
                values(
                    "tokenLifetme: 1d\nlogLevel: LOUD\nproxies: [nowhere]\nlogLevel: INFO\noidc: {clientID: a}\nbootstrapToken: hunter2\ngroupMapping: {nope: [a]}\ndatabaseUrl: 'mysql://a:hunter2@b/c'"))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll(
            "line 1: tokenLifetme: unknown key; did you mean tokenLifetime?",
            "logLevel: must be",
            "line 3: proxies[0]",
            "line 4: logLevel: appears twice, first on line 2",
            "line 5: oidc.clientID: unknown key; did you mean clientId?",
            "line 6: bootstrapToken",
            "groupMapping.nope: is not one of knownScopes",
            "give both")
        .hasMessageNotContaining("hunter2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a: [|not valid YAML",
        "- a|key: value",
        "a: &x [*x]|nest too deeply",
        "ldap: {url: 'ldap://a', userBaseDn: o=a, groupBaseDn: o=a, uidAttr: null}|may be null only with",
        "{github: {clientId: a}, allocateIds: true}|excludes",
        "{github: {clientId: a}, cilogon: {clientId: a}}|only one of",
        "knownScopes: {a: b}|must include admin:token"
      })
  void whatCannotWorkNamesItsCause(String yaml, String cause) {
    assertThatThrownBy(() -> values(yaml))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aLegacyCodePageIsRefusedWithItsLine() {
    assertThatThrownBy(() -> load(CLEAN.getBytes(ISO_8859_1), environment))
        .hasMessageContaining("line 1 is not valid UTF-8");
  }

  @Test
  void theEnvironmentWinsAndAFileHoldsASecretWithoutItsNewline() throws IOException {
    environment.put("GAFAELFAWR_BASE_URL", "https://env.example");
    environment.put(
        "GAFAELFAWR_BOOTSTRAP_TOKEN_FILE",
        Files.writeString(folder.resolve("token"), "\uFEFF" + BOOTSTRAP + "\r\n").toString());
    Settings settings =
        load(
            (CLEAN + "baseUrl: https://file.example\nldap: {url: null, anything: goes}")
                .getBytes(UTF_8),
            environment);
    assertThat(settings.web().bootstrapToken()).contains(Token.parse(BOOTSTRAP));
    assertThat(settings.findings().values())
        .containsEntry("baseUrl", "https://env.example")
        .containsEntry("bootstrapToken", "<hidden>")
        .containsEntry("github.clientSecret", "<hidden>");
  }

  @Property(seed = "1", tries = 200)
  void aDurationIsTheSumOfItsParts(
      @ForAll @IntRange(max = 99) int weeks,
      @ForAll @IntRange(max = 99) int hours,
      @ForAll @IntRange(max = 9999) int seconds) {
    Duration sum = Duration.ofDays(7L * weeks).plusHours(hours).plusSeconds(seconds);
    assertThat(
            Stream.of(
                    weeks + "w" + hours + "h" + seconds + "s",
                    weeks + " weeks " + hours + "H " + seconds + " sec",
                    Long.toString(sum.toSeconds()))
                .map(Scalars::duration))
        .containsOnly(sum);
  }

  @Test
  void theDocsListEverySettingAndVariableAndNoOther() throws IOException {
    var keys = new TreeSet<String>();
    var variables = new TreeSet<String>();
    Map<String, String> watched =
        new ForwardingMap<>() {
          @Override
          protected Map<String, String> delegate() {
            return Map.of();
          }

          @Override
          public String get(Object name) {
            variables.add(name.toString());
            return null;
          }
        };
    String rest =
        "\nmail: {url: 'smtp://a', from: a@b}\noidcServer: {enabled: true}\nslackAlerts: true\nslackWebhook: 'https://a/b'\nsentry: {enabled: true}\nmetrics: {enabled: true, schemaManager: {registryUrl: 'http://a'}, kafka: {bootstrapServers: 'a:1'}}";
    String directory =
        "\nldap: {url: 'ldap://a', userBaseDn: o=a, groupBaseDn: o=a, userDn: a, password: a}\nfirestore: {project: a}";
    for (String provider :
        List.of(
            "github: {clientId: a, clientSecret: a}",
            "cilogon: {clientId: a, clientSecret: a}",
            "oidc: {clientId: a, clientSecret: a, issuer: 'https://a'}" + directory)) {
      keys.addAll(load((provider + rest).getBytes(UTF_8), watched).findings().keys());
    }
    String docs = Files.readString(Path.of("../docs/configuration.md"));
    List<String> documented =
        docs.lines()
            .filter(line -> line.startsWith("| `"))
            .flatMap(
                line ->
                    Pattern.compile("`(.+?)`")
                        .matcher(line.substring(0, line.indexOf('|', 1)))
                        .results())
            .map(name -> name.group(1))
            .filter(name -> !name.matches("[A-Z_]+"))
            .toList();
    assertThat(documented)
        .containsExactlyInAnyOrderElementsOf(
            keys.stream()
                .filter(key -> keys.stream().noneMatch(other -> other.startsWith(key + ".")))
                .toList());
    assertThat(variables)
        .filteredOn(name -> !name.endsWith("_FILE"))
        .hasSizeGreaterThan(25)
        .allSatisfy(
            name ->
                assertThat(docs).containsPattern("[`_]" + name.replace("GAFAELFAWR_", "") + "`"));
  }

  @Test
  void aNameThatNobodyCouldHaveIsOnlyAWarning() throws IOException {
    assertThat(
            load(
                    "groupMapping: {'read:all': [good, '', 'CO:members:all']}".getBytes(UTF_8),
                    Map.of())
                .findings()
                .warnings())
        .singleElement()
        .asString()
        .startsWith("groupMapping.read:all[1]: is ignored");
  }

  @Test
  void aLoneWordInARedisUrlIsShownOnlyIfItIsAUser() throws IOException {
    String site =
        "databaseUrl: postgresql://db/site\nsessionSecret: "
            + "A".repeat(43)
            + "=\nredisPersistentUrl: redis://word@lab_redis/0\n";
    environment.put("GAFAELFAWR_BASE_URL", "https://example.org");
    assertThat(values(site).toString()).doesNotContain("word@");
    assertThat(values(site + "redisPassword: hunter2")).containsValue("redis://word@lab_redis/0");
  }

  @Test
  void pastedTextIsNamedAndAnUnquotedPasswordIsNotShown() throws IOException {
    assertThatThrownBy(() -> values("logLevel:\u00a0INFO\nproxies: []"))
        .hasMessageContaining("line 1 has a no-break space");
    assertThatThrownBy(() -> values("```yaml\nproxies: []\n```"))
        .hasMessageContaining("Markdown fence");
    assertThatThrownBy(() -> values("redisPassword: *hunter2"))
        .hasMessageContaining("quote a value")
        .hasMessageNotContaining("hunter2");
    assertThat(load(new byte[0], Map.of()).findings().warnings())
        .singleElement()
        .asString()
        .contains("is empty");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{scopes: [admin:tokn], amr: [mfa]}|is not one of knownScopes",
        "{scopes: [admin:token]}|at least one method",
        "{amr: [mfa]}|at least one scope",
        "true|strongLogin"
      })
  void aStrongLoginThatWouldGuardNothingIsAnError(String block, String cause) {
    assertThatThrownBy(
            () ->
                values(
                    "oidc: {clientId: a, clientSecret: b, issuer: 'https://id.example', strongLogin: "
                        + block
                        + "}"))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(cause);
  }
}
