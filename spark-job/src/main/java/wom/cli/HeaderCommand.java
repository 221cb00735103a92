package wom.cli;

import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import wom.core.RefusedInputException;
import wom.core.WomCode;
import wom.core.catalog.CodeFile;
import wom.core.device.CHeader;
import wom.core.device.DeviceCode;
import wom.core.internal.Internals;

/** {@code wom header}. */
@Command(
        name = "header",
        header = "Print a code as constants for the C library.",
        customSynopsis = "wom header --code-file F [--name NAME]",
        footer = {
            "  wom header --code-file code.json > code.h",
            "  wom header --code-file code.json --name settings > settings.h"
        })
@SuppressWarnings("NullAway.Init")
final class HeaderCommand extends Subcommand {
    @Option(
            names = "--code-file",
            paramLabel = "F",
            required = true,
            description = "The code, from plan --json or export --code-out.")
    Path codeFile;

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "The C identifier of the code. In capitals it starts NAME_WORK_BYTES (default: code).")
    String name = "code";

    @Override
    int run(Console console) throws IOException {
        CHeader.checkName(name);
        CodeFile file = Internals.file(WomCode.read(FileChecks.readable(codeFile)));
        DeviceCode code;
        try {
            code = DeviceCode.of(file);
        } catch (RefusedInputException e) {
            throw new RefusedInputException(codeFile + ": " + e.getMessage(), e);
        }
        console.out().print(CHeader.of(code, name));
        return ExitCode.DONE;
    }
}
