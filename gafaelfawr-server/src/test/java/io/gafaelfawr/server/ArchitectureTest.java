package io.gafaelfawr.server;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaConstructor;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.adapters.http.Guard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(
              location ->
                  !location.contains("test-classes") && !location.contains("gafaelfawr/testing"))
          .importPackages("io.gafaelfawr");
  private static final DescribedPredicate<JavaClass> INTERNAL =
      resideInAPackage("io.gafaelfawr..internal..");
  private static final DescribedPredicate<JavaClass> CORE =
      resideInAPackage("io.gafaelfawr..")
          .and(
              DescribedPredicate.not(
                  resideInAnyPackage(
                      "io.gafaelfawr.adapters..",
                      "io.gafaelfawr.site..",
                      "io.gafaelfawr.server..")));

  @Test
  void theCoreUsesOnlyItselfAndItsFourLibraries() {
    classes()
        .that(CORE)
        .should()
        .onlyDependOnClassesThat(
            CORE.or(
                resideInAnyPackage(
                    "java..",
                    "com.google.common..",
                    "com.github.benmanes.caffeine..",
                    "org.jspecify..",
                    "org.slf4j..")))
        .check(ALL);
  }

  @Test
  void theCoreDoesNoInputOrOutput() {
    noClasses()
        .that(CORE)
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.(sql|nio\\.file|nio\\.channels|net\\.http)\\..*|java\\.io\\.(File|.*Stream|.*Reader|.*Writer)|java\\.net\\.(.*Socket.*|URL)|java\\.lang\\.(System|ProcessBuilder)")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(ALL);
  }

  @Test
  void adaptersKnowNeitherEachOtherNorTheServer() {
    slices()
        .matching("io.gafaelfawr.adapters.(*)..")
        .should()
        .notDependOnEachOther()
        .ignoreDependency(
            resideInAnyPackage("..adapters.javalin..", "..adapters.netty.."),
            resideInAPackage("..adapters.http.."))
        .check(ALL);
    noClasses()
        .that()
        .resideInAPackage("io.gafaelfawr.adapters..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.gafaelfawr.site..", "io.gafaelfawr.server..")
        .check(ALL);
  }

  /** A package and all its own internal ones count as one. The shared one stands alone. */
  @Test
  void packagesHaveNoCycles() {
    var topics =
        new SliceAssignment() {
          @Override
          public SliceIdentifier getIdentifierOf(JavaClass type) {
            return SliceIdentifier.of(
                type.getPackageName().replaceFirst("(?<!^io\\.gafaelfawr)\\.internal\\b.*", ""));
          }

          @Override
          public String getDescription() {
            return "packages, each with its internal ones";
          }
        };
    slices().assignedFrom(topics).should().beFreeOfCycles().check(ALL);
  }

  @Test
  void internalPackagesHaveNoCyclesAmongThemselves() {
    slices().matching("io.(**)").should().beFreeOfCycles().check(ALL.that(INTERNAL));
  }

  @Test
  void nothingInTheCoreIsInternalOnlyByItsJavadoc() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("../gafaelfawr-core/src/main/java"))) {
      assertThat(files.filter(Files::isRegularFile))
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThat(Files.readString(file))
                      .as(file.toString())
                      .doesNotContainPattern("/\\*\\*[\\s*]*Internal\\b"));
    }
  }

  /** Only the wiring may call a service's constructor, and an internal parameter sees to that. */
  @Test
  void theCoreShowsInternalTypesInTheConstructorsOfItsServicesAndNowhereElse() {

    for (JavaClass type : ALL.that(CORE.and(DescribedPredicate.not(INTERNAL)))) {
      if (!type.getModifiers().contains(JavaModifier.PUBLIC)) {
        continue;
      }
      for (JavaMember member : type.getMembers()) {
        if (member.getModifiers().contains(JavaModifier.PUBLIC)) {
          boolean wiring =
              member instanceof JavaConstructor
                  && type.getSimpleName().matches(".*(Service|Auditor)");
          assertThat(member.getAllInvolvedRawTypes().stream().anyMatch(INTERNAL))
              .as("whether %s names an internal type", member.getFullName())
              .isEqualTo(wiring);
        }
      }
    }
  }

  @Test
  void packagesAreNullMarkedAndNamedForTheDomain() {
    assertThat(ALL)
        .allSatisfy(
            type -> {
              assertThat(type.getPackage().isAnnotatedWith(NullMarked.class))
                  .as(type.getName())
                  .isTrue();
              assertThat(type.getPackageName())
                  .doesNotContainPattern("\\.(util|impl|model|dto|manager)\\b");
            });
  }

  /** Settings are read by the same code as request bodies, and commands print the API's views. */
  @Test
  void theSiteAndTheServerUseAdaptersAsAnyEmbedderCould() {
    noClasses()
        .that()
        .resideInAnyPackage("io.gafaelfawr.site..", "io.gafaelfawr.server..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("io.gafaelfawr.adapters.*.internal..")
                .and(DescribedPredicate.not(resideInAPackage("..http.internal.input")))
                .and(DescribedPredicate.not(JavaClass.Predicates.simpleNameEndingWith("Views"))))
        .check(ALL);
  }

  /** So an application and the server cannot differ. */
  @Test
  void theServerGetsItsGateAndItsGuardFromTheSite() {
    noClasses()
        .that()
        .resideInAPackage("io.gafaelfawr.server..")
        .should()
        .callMethod(Gafaelfawr.class, "builder")
        .orShould()
        .callMethod(Guard.class, "builder", Gafaelfawr.class)
        .orShould()
        .callMethod(Guard.class, "of", Gafaelfawr.class)
        .check(ALL);
    noClasses()
        .that()
        .resideInAPackage("io.gafaelfawr.site..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.gafaelfawr.server..", "io.javalin..", "ch.qos..")
        .check(ALL);
  }

  @Test
  void onlyTheFilterKnowsAFramework() {
    noClasses()
        .that()
        .resideInAPackage("..adapters.http..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.javalin..", "org.eclipse.jetty..")
        .check(ALL);
    noClasses()
        .that()
        .resideInAPackage("..adapters.http..")
        .and()
        .haveNameNotMatching(".*\\.(GafaelfawrFilter|GuardedRequest|Servlets).*")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jakarta..")
        .check(ALL);
  }
}
