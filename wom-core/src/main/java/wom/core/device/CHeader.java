package wom.core.device;

import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;
import wom.core.Erased;
import wom.core.RefusedInputException;
import wom.core.family.BlockCode;
import wom.core.family.DeviceBlock;
import wom.core.family.Layout;
import wom.core.journal.DeviceRules;
import wom.core.journal.Journal;
import wom.core.util.Untrusted;

/** Prints a code as the constants of {@code device/include/wom.h}. */
public final class CHeader {
    /** The value of {@code WOM_CODE_FORMAT} that this text is for. */
    private static final int FORMAT = 1;

    /** The unit of the library's log-likelihood ratios. */
    private static final double BELIEFS_PER_NAT = 213;

    private static final int LINE_DIGITS = 80;
    private static final Pattern IDENTIFIER = Pattern.compile("[A-Za-z_][A-Za-z0-9_]{0,62}");

    /** The keywords of C, what it reserves, and what wom.h and its includes declare. */
    private static final Pattern TAKEN = Pattern.compile("alignas|alignof|asm|auto|bool|break|case|char|const|constexpr"
            + "|continue|default|do|double|else|enum|extern|false|float|for|goto|if|inline|int|long|main|nullptr"
            + "|register|restrict|return|short|signed|sizeof|static|static_assert|struct|switch|thread_local|true"
            + "|typedef|typeof|typeof_unqual|union|unsigned|void|volatile|while"
            + "|_[A-Z_].*|NULL|offsetof|(size|ptrdiff|wchar|u?int\\w+)_t"
            + "|wom(_(code|flash|step|slot|mount|read|write|update))?|WOM_.*");

    private final DeviceCode code;
    private final String name;
    private final StringBuilder text = new StringBuilder();

    private CHeader(DeviceCode code, String name) {
        this.code = code;
        this.name = name;
    }

    /** Refuses a name that C does not take for a variable. */
    public static void checkName(String name) {
        if (!IDENTIFIER.matcher(name).matches()) {
            throw new RefusedInputException(
                    Untrusted.quote(name) + " is not a C identifier: use up to 63 ASCII letters,"
                            + " digits and underscores, and no digit first");
        }
        if (TAKEN.matcher(name).matches()) {
            throw new RefusedInputException(
                    Untrusted.quote(name) + " is not free as a C identifier: C or wom.h has taken it");
        }
    }

    /** The text that defines {@code const wom_code NAME} and {@code NAME_WORK_BYTES}, the latter in capitals. */
    public static String of(DeviceCode code, String name) {
        checkName(name);
        CHeader header = new CHeader(code, name);
        header.printStart();
        header.printTables();
        header.printCode();
        return header.text.toString();
    }

    private void line(String line) {
        text.append(line).append('\n');
    }

    private void printStart() {
        String capitals = name.toUpperCase(Locale.ROOT);
        line("/* Made by `wom header`. It defines variables, so include it in one C file only. */");
        line("#ifndef " + capitals + "_WORK_BYTES");
        line("#define " + capitals + "_WORK_BYTES " + code.ram().workBytes());
        line("#define " + capitals + "_MEMORY_BYTES " + code.file().cellBytes());
        line("\n#include \"wom.h\"\n");
        line("#if WOM_CODE_FORMAT != " + FORMAT);
        line("#error \"this header is for another version of wom.h: run wom header again\"");
        line("#endif");
    }

    private void printTables() {
        BlockCode block = code.file().layout().block();
        line("\nstatic const wom_step " + name + "_steps[] = {");
        for (int write = 1; write <= block.writes(); write++) {
            DeviceBlock.Step step = code.block().steps().get(write - 1);
            long belief = Math.round(BELIEFS_PER_NAT * StrictMath.log((1 + step.bias()) / (1 - step.bias())));
            line("    {" + block.messageBytes(write) + ", " + step.maxWeight() + ", " + step.wordBits() + ", " + belief
                    + "},");
        }
        line("};");
        printTable("counts", Long.SIZE, code.counts());
        printTable("frozen", Integer.SIZE, code.frozen());
        printTable(
                "polynomial",
                Short.SIZE,
                code.block().polynomial().stream().mapToLong(Integer::longValue).toArray());
    }

    /** C has no empty arrays, so an empty table is left out. */
    private void printTable(String table, int bits, long[] values) {
        if (values.length == 0) {
            return;
        }
        int digits = bits / 4;
        text.append("\nstatic const uint" + bits + "_t " + name + "_" + table + "[] = {");
        for (int i = 0; i < values.length; i++) {
            text.append(i % (LINE_DIGITS / digits) == 0 ? "\n    0x" : " 0x")
                    .append(HexFormat.of().withUpperCase().toHexDigits(values[i], digits))
                    .append(',');
        }
        line("\n};");
    }

    private void printCode() {
        DeviceBlock block = code.block();
        Layout layout = code.file().layout();
        DeviceRules rules = code.journal().map(Journal::device).orElse(new DeviceRules(false, 0, 0));
        line("\nextern const wom_code " + name + ";");
        line("const wom_code " + name + " = {");
        field("steps", name + "_steps");
        field("counts", name + "_counts");
        field("frozen", code.frozen().length == 0 ? "NULL" : name + "_frozen");
        field("polynomial", block.polynomial().isEmpty() ? "NULL" : name + "_polynomial");
        field("blocks", layout.blocks());
        field("block_bytes", layout.block().bytes());
        field("cells", block.cells());
        field("length", block.length());
        field("words", block.words());
        field("word_cells", block.wordCells());
        field("word_weight", block.wordWeight());
        field("bank_bytes", rules.bankBytes());
        field("spare_bytes", rules.spareBytes());
        field("writes", layout.block().writes());
        field("band_limbs", block.bandLimbs());
        field("erased", code.file().placement().erased() == Erased.ONES ? "0xFF" : "0x00");
        field("tag_bytes", code.journal().map(Journal::tagBytes).orElse(0));
        field("compressed", rules.compressed() ? 1 : 0);
        field("program_limit", code.journal().flatMap(Journal::limit).isPresent() ? 1 : 0);
        line("};\n\n#endif");
    }

    private void field(String field, Object value) {
        line("    ." + field + " = " + value + ",");
    }
}
