package wom.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import wom.core.CellReport;
import wom.core.MemoryStatus;
import wom.core.WomCode;
import wom.options.WriteOption;

/** {@code wom encode}. */
@Command(
        name = "encode",
        header = "Make the next write of one memory, from cell file to cell file.",
        customSynopsis = "wom encode --code-file F [--cells OLD] IMAGE --out NEW [OPTIONS]",
        footer = {
            "  wom encode --code-file code.json v1.bin --out 1.cells",
            "  wom encode --code-file code.json --cells 1.cells v2.hex --out 2.cells",
            "  wom encode --code-file code.json --cells chip --offset 1M v3.bin --out 3.hex"
        })
@SuppressWarnings("NullAway.Init")
final class EncodeCommand extends Subcommand {
    @Parameters(paramLabel = "IMAGE", description = "The image to store.")
    Path image;

    @Option(
            names = "--cells",
            paramLabel = "OLD",
            description =
                    "The cells as they are now: a cell file or a dump, raw, in records or as text (default: erased).")
    @Nullable
    Path cells;

    @Option(
            names = "--out",
            paramLabel = "NEW",
            required = true,
            description = "The new cell file: Intel HEX or S-records if its name says so, otherwise raw.")
    Path out;

    @Mixin
    CellFileOptions options;

    @Option(names = "--skip-unchanged", description = "Spend no write on an image that the memory already holds.")
    boolean skipUnchanged;

    @Option(names = "--force", description = "Replace the output file if it exists.")
    boolean force;

    @Option(names = "--word-size", paramLabel = "BYTES", description = "Count changed words of this size (default: 4).")
    int wordBytes = 4;

    @Option(
            names = "--page-size",
            paramLabel = "BYTES",
            description = "Count changed pages of this size (default: 256).")
    int pageBytes = 256;

    @Override
    List<List<? extends wom.core.plan.Option<?>>> takes() {
        return List.of(CellFileOptions.PLACEMENT, List.of(WriteOption.FORMAT), WriteOption.leniencies());
    }

    @Override
    int run(Console console) throws IOException {
        WomCode code = options.code();
        options.checkOutput(out);
        List<CellReport> reports = new ArrayList<>();
        try (Progress progress = new Progress(console)) {
            options.files(code, given(), progress, "encoding")
                    .withOverwrite(force)
                    .withSkipUnchanged(skipUnchanged)
                    .withProgramUnits(wordBytes, pageBytes)
                    .withReport(reports::add)
                    .encode(
                            cells,
                            image,
                            given().get(WriteOption.FORMAT).orElse(null),
                            WriteOption.accepted(given()),
                            out);
        }
        CellReport report = reports.get(0);
        MemoryStatus status = report.status();
        console.made(
                out,
                MemoryText.write(code, status) + " stores " + MemoryText.image(report) + "; "
                        + MemoryText.next(code, status));
        console.made(
                out,
                "changes " + Text.count(report.changedCells(), "cell") + " in "
                        + Text.count(report.changedWords(), "word")
                        + " of " + Text.count(wordBytes, "byte") + " and " + Text.count(report.changedPages(), "page")
                        + " of " + Text.count(pageBytes, "byte"));
        MemoryText.wear(code, status, "may remain").ifPresent(line -> console.made(out, line));
        report.notes().forEach(console::note);
        return ExitCode.DONE;
    }
}
