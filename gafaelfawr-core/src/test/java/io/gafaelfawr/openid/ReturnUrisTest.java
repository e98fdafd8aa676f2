package io.gafaelfawr.openid;

import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.access.WebUrl;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReturnUrisTest {
  @ParameterizedTest
  @CsvSource({
    "https://a.example/cb?x, https://a.example/cb?y, true",
    "https://a.example, https://a.example/, true",
    "https://a.example/cb, https://a.example/cb#x, false",
    "https://a.example/cb, https://a.example:8443/cb, false",
    "https://a.example/cb, http://a.example/cb, false",
    "https://a.example/cb#/app, https://a.example/cb, true",
    "https://a.example/cb#/app, https://a.example/cb?x#/app, true",
    "https://a.example#/app, https://a.example/app, false",
    "https://a.example/cb#/app, https://a.example/cb/more, false",
    "http://a.example:8080/cb, https://A.example/cb, true",
    "http://a.example/cb, http://a.example/cb, false",
    "http://a.example/cb, https://a.example.net/cb, false",
    "http://a.example/cb, https://a.example@b.example/cb, false",
    "https://b.example:pw@a.example/cb, https://a.example/cb, true",
    "https://b.example:pw@a.example/cb, https://b.example/cb, false",
    "https://a.example\\@b.example/cb, https://b.example/cb, false",
    "https://*.example/cb, https://a.example/cb, false",
    "app://a.example/cb, https://a.example/cb, false",
    "nonsense, https://unreadable.invalid/, false"
  })
  void codesGoOnlyToTheRegisteredPlaceOverHttps(String registered, String asked, boolean admitted) {
    assertThat(ReturnUris.admit(ReturnUris.read(registered), asked).isPresent())
        .isEqualTo(admitted);
  }

  @Provide
  Arbitrary<String> uris() {
    return Arbitraries.of("", "http://", "https://", "http://unreadable.invalid/?text=")
        .flatMap(
            start ->
                Arbitraries.strings().withChars("a./:@?#%+\\").ofMaxLength(9).map(start::concat));
  }

  @Property(seed = "1", tries = 500)
  void anyTextIsKeptAndAdmitsNothingButHttps(@ForAll("uris") String text) {
    WebUrl registered = ReturnUris.read(text);
    assertThat(ReturnUris.text(registered)).isEqualTo(text);
    ReturnUris.admit(registered, text)
        .ifPresent(uri -> assertThat(uri.toString()).startsWith("https://"));
  }
}
