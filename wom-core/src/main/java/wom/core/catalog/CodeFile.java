package wom.core.catalog;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import wom.core.Family;
import wom.core.ProgramLimit;
import wom.core.RefusedInputException;
import wom.core.correction.CorrectedCodes;
import wom.core.family.BlockCode;
import wom.core.family.CapacityRegion;
import wom.core.family.CodeFamily;
import wom.core.family.Framing;
import wom.core.family.Layout;
import wom.core.io.JsonFields;
import wom.core.journal.DeviceRules;
import wom.core.journal.Journal;
import wom.core.journal.Units;
import wom.core.memory.Replace;
import wom.core.memory.Scheme;
import wom.core.util.Limits;
import wom.core.util.Untrusted;

/**
 * All that a code file says. docs/spec/code-file.md describes its keys.
 *
 * @param family the construction
 * @param scheme the blocks, and how images are laid over them
 * @param placement what is known of the device
 */
public record CodeFile(Family family, Scheme scheme, Placement placement) {
    /** The largest code file. */
    public static final int MAX_BYTES = 1 << 22;

    private static final int NEWEST_VERSION = 2;

    private static final String PLACEMENT = "placement";

    /** What a file of format 2 can require, beside the features of families.
     * A reader must refuse one that requires more than it knows. */
    private static final List<String> FEATURES =
            List.of(PLACEMENT, Journal.KEY, Units.KEY, DeviceRules.UNCOMPRESSED, DeviceRules.BANKS, CorrectedCodes.KEY);

    /** The blocks. */
    public Layout layout() {
        return scheme.layout();
    }

    /** The length of a cell file. */
    public long cellBytes() {
        return placement.memoryBytes().orElse(scheme.bytes());
    }

    /** The lowest format that describes this code, so that older releases go on reading all that they can. */
    public int version() {
        return features().isEmpty() ? 1 : NEWEST_VERSION;
    }

    private List<String> features() {
        List<String> features = new ArrayList<>();
        if (!placement.equals(Placement.NONE)) {
            features.add(PLACEMENT);
        }
        features.addAll(scheme.features());
        features.addAll(layout().block().features());
        return features;
    }

    /** One key to a line, so that people can read and compare code files. */
    public String format() {
        Layout layout = layout();
        BlockCode block = layout.block();
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        json.put("format", version());
        if (version() > 1) {
            features().forEach(json.putArray("requires")::add);
        }
        json.put("family", family.toString());
        json.put("levels", block.levels());
        json.put("writes", block.writes());
        json.put("cells", layout.cells());
        ArrayNode sizes = json.putArray("image_bytes");
        for (int write = 1; write <= block.writes(); write++) {
            sizes.add(layout.imageBytes(write));
        }
        json.put("sum_rate", layout.sumRate());
        json.put("capacity", CapacityRegion.sumCapacity(block.levels(), block.writes()));
        placement.describe(json);
        scheme.describe(json);
        json.put("blocks", layout.blocks());
        block.describe(json);
        return json.properties().stream()
                .map(entry -> "  \"" + entry.getKey() + "\": " + entry.getValue())
                .collect(Collectors.joining(",\n", "{\n", "\n}\n"));
    }

    /** This plan as its code file gives it back, so that no code is handed out that could not be loaded again. */
    public CodeFile reloaded() {
        return of(format());
    }

    /** As {@link #parse}, for text. */
    public static CodeFile of(String json) {
        return parse(json.getBytes(StandardCharsets.UTF_8));
    }

    /** Loads untrusted bytes, and throws {@link RefusedInputException} unless they describe a sound code. */
    public static CodeFile parse(byte[] file) {
        JsonFields json;
        try {
            json = JsonFields.parse(file);
        } catch (RefusedInputException e) {
            throw new RefusedInputException(
                    e.getMessage() + ". A code file is the JSON that `WomCode.toJson()` gives", e);
        }
        List<String> features = required(json);
        Family family = Families.named(json.text("family"));
        int levels = json.integer("levels", 2, 16);
        int writes = json.integer("writes", 1, Limits.MAX_WRITES);
        long blocks = json.number("blocks", 1, Limits.MAX_BLOCKS);
        CodeFamily codes = Families.codes(family, levels);
        BlockCode block =
                (features.contains(CorrectedCodes.KEY) ? new CorrectedCodes(codes) : codes).load(levels, writes, json);
        Optional<ProgramLimit> limit = Optional.empty();
        for (String feature : List.of(Units.KEY, DeviceRules.UNCOMPRESSED, DeviceRules.BANKS)) {
            if (features.contains(feature) && !features.contains(Journal.KEY)) {
                throw new RefusedInputException("\"" + feature + "\" goes only with a journal");
            }
        }
        if (features.contains(Units.KEY)) {
            limit = Optional.of(Units.limit(json));
            block = Units.block(block, json);
        }
        Layout layout = new Layout(block, blocks);
        if (block.bytes() > Limits.MAX_BLOCK_BYTES) {
            throw new RefusedInputException(
                    "a block takes more than the limit of " + Limits.MAX_BLOCK_BYTES + " bytes");
        }
        checkAgrees("cells", json.number("cells", 1, Long.MAX_VALUE), layout.cells());
        long[] sizes = json.numbers("image_bytes", writes, 0, Long.MAX_VALUE);
        for (int write = 1; write <= writes; write++) {
            if (block.messageBytes(write) < Framing.MIN_MESSAGE_BYTES) {
                throw new RefusedInputException("a block of write " + write + " has no room for an image");
            }
            checkAgrees("image_bytes", sizes[write - 1], layout.imageBytes(write));
            if (sizes[write - 1] >= 1L << 48) {
                throw new RefusedInputException("write " + write + " has room for " + sizes[write - 1]
                        + " bytes, past the limit of 2^48 that the header sets");
            }
        }
        Scheme scheme =
                features.contains(Journal.KEY) ? Journal.load(layout, limit, json, features) : new Replace(layout);
        Placement placement = features.contains(PLACEMENT) ? Placement.load(json, scheme.bytes()) : Placement.NONE;
        scheme.checkAddress(placement.offset().orElse(0));
        return new CodeFile(family, scheme, placement);
    }

    private static List<String> required(JsonFields json) {
        int version = json.integer("format", 1, Integer.MAX_VALUE);
        if (version > NEWEST_VERSION) {
            throw new RefusedInputException("code file format " + version
                    + " is newer than this release, which reads up to format " + NEWEST_VERSION);
        }
        List<String> features = new ArrayList<>();
        if (version == 1) {
            return features;
        }
        if (!json.node("requires").isArray()) {
            throw new RefusedInputException("\"requires\" must be a list of names");
        }
        for (JsonNode feature : json.node("requires")) {
            if (!FEATURES.contains(feature.asText()) && !Families.haveFeature(feature.asText())) {
                throw new RefusedInputException("the code requires " + Untrusted.quote(feature.asText())
                        + ", which is newer than this release");
            }
            features.add(feature.asText());
        }
        // Whoever adds "erased" or "offset" by hand means them to count.
        features.add(PLACEMENT);
        return features;
    }

    private static void checkAgrees(String key, long stated, long derived) {
        if (stated != derived) {
            throw new RefusedInputException("\"" + key + "\" says " + stated + ", but the other keys give " + derived);
        }
    }
}
