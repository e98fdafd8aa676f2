package io.gafaelfawr.server.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Throwables;
import com.google.common.collect.ImmutableList;
import io.gafaelfawr.adapters.http.internal.input.InvalidInputException;
import io.gafaelfawr.adapters.http.internal.input.Scalars;
import io.gafaelfawr.adapters.javalin.GafaelfawrPlugin;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.site.ConfigException;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.UsernamePolicy;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Parses a command line, runs the command, and turns a failure into one plain message. */
@Command(
    name = "gafaelfawr",
    description = "An authentication gateway.",
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Cli.Version.class,
    synopsisSubcommandLabel = "COMMAND")
public final class Cli {
  private static final ImmutableList<Class<?>> COMMANDS =
      ImmutableList.of(
          SetupCommand.class,
          RunCommand.class,
          CreateTokenCommand.class,
          LoginLinkCommand.class,
          TokenCommands.ListTokens.class,
          TokenCommands.Revoke.class,
          AccountCommands.Freeze.class,
          AccountCommands.Thaw.class,
          AdminsCommand.class,
          PeopleCommand.class,
          GroupsCommand.class,
          InviteCommand.class,
          PeopleCommand.Rename.class,
          ClientsCommand.class,
          CheckAccessCommand.class,
          ExplainCommand.class,
          ProxyConfigCommand.class,
          OperatorCommand.class,
          SchemaCommands.Init.class,
          SchemaCommands.Update.class,
          SchemaCommands.Validate.class,
          SchemaCommands.Generate.class,
          MaintenanceCommand.class,
          AuditCommand.class,
          CheckConfigCommand.class,
          SendTestMailCommand.class,
          DataCommands.Backup.class,
          DataCommands.DeleteAll.class,
          GenerateCommands.Key.class,
          GenerateCommands.SessionSecret.class,
          GenerateCommands.Bootstrap.class,
          GenerateCommands.OpenApiSchema.class,
          CompletionCommand.class,
          CommandLine.HelpCommand.class);

  final Map<String, String> environment;
  final InputStream in;
  final PrintStream out;
  final PrintStream err;

  public Cli(Map<String, String> environment, OutputStream out, OutputStream err) {
    this(environment, System.in, out, err);
  }

  public Cli(Map<String, String> environment, InputStream in, OutputStream out, OutputStream err) {
    this.in = in;
    this.environment = environment;
    this.out = new PrintStream(out, true, UTF_8);
    this.err = new PrintStream(err, true, UTF_8);
  }

  /** Returns a parser that knows every command. */
  CommandLine wholeParser() {
    return parser(COMMANDS);
  }

  private CommandLine parser(List<Class<?>> commands) {
    var line = new CommandLine(this);
    commands.forEach(line::addSubcommand);
    line.setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOut(new PrintWriter(out, true, UTF_8))
        .setErr(new PrintWriter(err, true, UTF_8));
    // The site's own policy is applied once its settings are read.
    convert(line, Username.class, UsernamePolicy.POSIX::parse);
    convert(line, GroupName.class, GroupName::of);
    convert(line, Scope.class, Scope::of);
    convert(line, Duration.class, Scalars::duration);
    return line;
  }

  /** Returns the exit status: 0 for success, 1 for a failure, 2 for a wrong command line. */
  public int run(String... arguments) {
    // Describing every command takes a noticeable part of a start, so a known one goes alone.
    CommandLine line =
        COMMANDS.stream()
            .filter(
                type ->
                    arguments.length > 0
                        && !arguments[0].equals("help")
                        && type.getAnnotation(Command.class).name().equals(arguments[0]))
            .findFirst()
            .map(type -> parser(List.of(type)))
            .orElseGet(this::wholeParser);
    return line.setParameterExceptionHandler(
            (e, unused) -> {
              if (arguments.length == 0) {
                line.usage(err);
                return 2;
              }
              err.println(
                  Terminal.message(Suggestions.explain(e, List.of(arguments)))
                      + "\nSee \""
                      + e.getCommandLine().getCommandSpec().qualifiedName()
                      + " --help\".");
              return 2;
            })
        .setExecutionExceptionHandler(
            (e, command, unused) -> {
              boolean plain =
                  e instanceof ConfigException
                      || e instanceof CommandFailedException
                      || e instanceof UnavailableException
                      || e instanceof RefusedException
                      || e instanceof IllegalArgumentException
                      || e instanceof InvalidInputException;
              err.println(
                  Terminal.message(
                      plain
                          ? String.valueOf(e.getMessage())
                          : "The command failed: " + Throwables.getRootCause(e)));
              return 1;
            })
        .execute(arguments);
  }

  private static <T> void convert(CommandLine line, Class<T> type, Function<String, T> parser) {
    line.registerConverter(
        type,
        text -> {
          try {
            return parser.apply(text);
          } catch (IllegalArgumentException e) {
            throw new CommandLine.TypeConversionException(e.getMessage());
          }
        });
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"gafaelfawr " + GafaelfawrPlugin.version()};
    }
  }
}
