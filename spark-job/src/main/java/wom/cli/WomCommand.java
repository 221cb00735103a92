package wom.cli;

import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The root of the command line: the list of commands, what they share, and how failures reach the user. */
@Command(
        name = "wom",
        customSynopsis = "wom [spark-submit options --] COMMAND ...",
        description = "Writes several images, one after the other, into memory cells that can only rise.",
        versionProvider = WomCommand.Version.class,
        commandListHeading = "%nCommands (each has its own --help):%n",
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:done",
            "1:damaged data or failed verification",
            "2:wrong usage or refused input",
            "3:the memory is too small or has no write left",
            "4:any other failure"
        },
        footer = {"%nExamples:", "  wom demo", "  wom --master 'local[2]' -- write store images --writes 3"})
final class WomCommand {
    private static final List<Class<? extends Subcommand>> COMMANDS = List.of(
            PlanCommand.class,
            EncodeCommand.class,
            DecodeCommand.class,
            StatusCommand.class,
            HeaderCommand.class,
            WriteCommand.class,
            ReadCommand.class,
            VerifyCommand.class,
            ExportCommand.class,
            InspectCommand.class,
            HistoryCommand.class,
            EraseCommand.class,
            RemoveCommand.class,
            VacuumCommand.class,
            DemoCommand.class,
            CompletionCommand.class);

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            order = 101,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-v", "--verbose"},
            scope = ScopeType.INHERIT,
            order = 100,
            description = "Show Spark's log, and the stack trace of a failure.")
    boolean verbose;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            order = 102,
            description = "Show the version.")
    boolean version;

    private final Console console;
    private final String workingDirectory;

    WomCommand(Console console, String workingDirectory) {
        this.console = console;
        this.workingDirectory = workingDirectory;
    }

    /**
     * Runs one command line and returns its exit code.
     *
     * @param workingDirectory what the relative paths of a Spark command start from; empty for this process's own
     */
    static int run(Console console, String workingDirectory, String... args) {
        WomCommand root = new WomCommand(console, workingDirectory);
        CommandLine line = root.parser(args.length == 0 ? "" : args[0])
                .setOut(console.out())
                .setErr(console.err())
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler(root::refuse)
                .setExecutionExceptionHandler((failure, command, parsed) -> root.report(failure));
        OptionGroups.install(line);
        int exitCode;
        try {
            if (args.length == 0) {
                line.usage(console.err());
                return ExitCode.REFUSED;
            }
            exitCode = line.execute(args);
        } catch (VirtualMachineError | LinkageError | AssertionError e) {
            exitCode = root.report(e);
        }
        if (console.out().checkError() && exitCode == ExitCode.DONE) {
            console.note("the results could not be written to standard output");
            return ExitCode.FAILED;
        }
        return exitCode;
    }

    /** The parser for this command alone, or if there is none for all. Describing them all is slow to start. */
    CommandLine parser(String name) {
        List<Class<? extends Subcommand>> named = COMMANDS.stream()
                .filter(command -> command.getAnnotation(Command.class).name().equals(name))
                .toList();
        CommandLine line = new CommandLine(this);
        (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
        for (CommandLine command : line.getSubcommands().values()) {
            command.<Subcommand>getCommand().takes().stream()
                    .flatMap(List::stream)
                    .forEach(option -> command.getCommandSpec().addOption(TableOptions.spec(option, workingDirectory)));
        }
        return line;
    }

    Console console() {
        return console;
    }

    String workingDirectory() {
        return workingDirectory;
    }

    private int refuse(ParameterException mistake, String[] args) {
        console.note(String.valueOf(mistake.getMessage()));
        UnmatchedArgumentException.printSuggestions(mistake, console.err());
        String command = mistake.getCommandLine().getCommandSpec().qualifiedName();
        if (command.equals("wom") || args[0].startsWith("-")) {
            console.err().println("Usage: wom [spark-submit options --] COMMAND ...");
        }
        console.err().println("See '" + command + " --help'.");
        return ExitCode.REFUSED;
    }

    private int report(Throwable failure) {
        console.note(ExitCode.explain(failure));
        if (verbose) {
            failure.printStackTrace(console.err());
        }
        return ExitCode.of(failure);
    }

    /** The version that the build wrote into the jar. */
    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {Resources.text("version.txt").strip()};
        }
    }
}
