package io.gafaelfawr.adapters.storage;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Who may touch each library, and one another. */
class RoomsTest {
  private static final String ROOT = Storage.class.getPackageName();
  private static final String ROOM = ROOT + ".internal.";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/test-classes/"))
          .importPackages(ROOT);

  private static void onlyIn(List<String> rooms, String... libraries) {
    noClasses()
        .that()
        .resideOutsideOfPackages(rooms.stream().map(room -> ROOM + room).toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(libraries)
        .check(CLASSES);
  }

  @Test
  void eachLibraryStaysInItsRoom() {
    onlyIn(List.of("redis"), "io.lettuce..", "io.netty..");
    onlyIn(List.of("sql", "sqlite"), "org.jdbi..", "com.zaxxer..", "java.sql..");
    onlyIn(List.of("format"), "com.fasterxml..", "javax.crypto..");
  }

  @Test
  void onlyThePublicPackageJoinsTheRoomsExceptThatSqliteBuildsOnSqlAndSqlOnTheFormats() {
    var rule =
        layeredArchitecture()
            .consideringOnlyDependenciesInLayers()
            .ensureAllClassesAreContainedInArchitecture()
            .layer("public")
            .definedBy(ROOT)
            .layer("shared")
            .definedBy(ROOT + ".internal")
            .layer("sql")
            .definedBy(ROOM + "sql")
            .whereLayer("public")
            .mayNotBeAccessedByAnyLayer();
    for (String room : List.of("redis", "sqlite", "memory")) {
      rule =
          rule.layer(room)
              .definedBy(ROOM + room)
              .whereLayer(room)
              .mayOnlyBeAccessedByLayers("public");
    }
    rule.layer("format")
        .definedBy(ROOM + "format")
        .whereLayer("format")
        .mayOnlyBeAccessedByLayers("public", "sql")
        .whereLayer("sql")
        .mayOnlyBeAccessedByLayers("public", "sqlite")
        .check(CLASSES);
  }
}
