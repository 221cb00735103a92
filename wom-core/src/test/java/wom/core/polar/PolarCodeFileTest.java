package wom.core.polar;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Base64;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wom.core.Correction;
import wom.core.ImageHeader;
import wom.core.Planner;
import wom.core.RefusedInputException;
import wom.core.WomCode;
import wom.core.WomException;
import wom.core.image.ImageFormat;
import wom.core.polar.common.FrozenSet;
import wom.core.polar.common.FrozenSetText;
import wom.core.polar.common.Polarization;

class PolarCodeFileTest {
    private static WomCode edited(String sample, Consumer<ObjectNode> edit) throws IOException {
        ObjectNode json = (ObjectNode) new ObjectMapper()
                .readTree(PolarGoldenTest.SAMPLES.resolve(sample + ".json").toFile());
        edit.accept(json);
        return WomCode.fromJson(json.toString());
    }

    private static ArrayNode list(ObjectNode json, String key) {
        return (ArrayNode) json.get(key);
    }

    private static void assertRefused(String reason, Consumer<ObjectNode> edit) {
        assertRefused("band-v1", reason, edit);
    }

    private static void assertRefused(String sample, String reason, Consumer<ObjectNode> edit) {
        String message = assertThrows(RefusedInputException.class, () -> edited(sample, edit))
                .getMessage();
        assertTrue(message.contains(reason), message);
    }

    @Test
    void refusesKeysThatMakeNoCode() {
        assertRefused("\"n\" must be a whole number", json -> json.put("n", 1 << 30));
        assertRefused("multiple of 128", json -> json.put("n", json.get("n").asInt() + 8));
        assertRefused("\"words\"", json -> json.put("words", 99));
        assertRefused("\"word_cells\"", json -> json.put("word_cells", 4096));
        assertRefused("\"band_limbs\"", json -> json.put("band_limbs", 1000));
        assertRefused("list of 3 strings", json -> json.put("band_limbs", 0));
        assertRefused("list of 2 strings", json -> list(json, "frozen").set(0, 7));
        assertRefused("must start with", json -> list(json, "max_weight").set(0, 1));
        assertRefused("must rise", json -> list(json, "max_weight").set(1, 1));
        assertRefused("must end with", json -> list(json, "max_weight").set(3, 1));
        assertRefused(
                "write 1 is more than", json -> list(json, "message_bytes").set(0, 900));
        assertRefused("leaves free", json -> list(json, "message_bytes").set(3, 900));
        assertRefused("2 levels", json -> json.put("levels", 4));
    }

    @ParameterizedTest
    @CsvSource({
        "block_format, 3, \"block_format\" must be 1 or 2",
        "block_format, 4, \"block_format\" must be a whole",
        "n, 33554432, \"n\" must be a whole number",
        "n, 8320, multiple of 512",
        "first_octave, 1, \"first_octave\" must be",
        "first_octave, 20, write 4 is more than",
        "tail_limbs, 500, \"tail_limbs\" must be",
        "list_limbs, 99, \"list_limbs\" must be",
        "frequencies, 7, a list of 68 numbers"
    })
    void refusesKeysThatMakeNoCodeOfFormat2(String key, int value, String reason) {
        assertRefused("patch-v2", reason, json -> json.put(key, value));
    }

    @Test
    void refusesKeysThatMakeNoCodeOfFormat3() {
        String sample = "q6-transitions-v3";
        assertRefused(sample, "3 for more", json -> json.remove("block_format"));
        assertRefused(
                sample, "multiple of 128", json -> json.put("n", json.get("n").asInt() + 64));
        assertRefused(sample, "list of 12 strings", json -> json.put("levels", 9));
        assertRefused(
                sample, "write 2 ends too soon", json -> list(json, "frozen").set(5, ""));
        assertRefused(
                sample, "write 1 is more than", json -> list(json, "frozen").set(1, "AQ=="));
        assertRefused(sample, "\"noise\" must be", json -> list(json, "noise").set(0, 65));
        assertRefused(
                sample,
                "\"ratios\" must have 3 lists",
                json -> list(json, "ratios").remove(0));
        assertRefused(
                sample,
                "\"ratios\" must be a whole",
                json -> row(json, "ratios", 1).set(0, 1 << 14));
        assertRefused(sample, "must not rise", json -> row(json, "max_cells", 0).set(0, 1));
        assertRefused(sample, "nor fall", json -> row(json, "max_cells", 1).set(4, 0));
        assertRefused(
                sample,
                "must end with",
                json -> row(json, "max_cells", 2).set(4, json.get("n").asInt() - 1));
    }

    private static ArrayNode row(ObjectNode json, String key, int row) {
        return (ArrayNode) json.get(key).get(row);
    }

    @Test
    void refusesFrequenciesWithAWrongSum() {
        assertRefused(
                "patch-v2", "add up to 2048", json -> list(json, "frequencies").set(65, 1));
    }

    @Test
    void onlyAFileWithABlockOfFormat2RequiresIt() {
        Planner planner = PolarContractTest.planner(2);
        String feature = "\"polar_block_2\"";
        assertTrue(planner.plan(4096).toJson().contains("\"format\": 1,"));
        assertTrue(planner.plan(200_000).toJson().contains("\"format\": 2,\n  \"requires\": [" + feature + "]"));
        Planner corrected = planner.withCorrection(new Correction(8, 512));
        assertFalse(corrected.plan(4096).toJson().contains(feature));
        WomCode nested = corrected.plan(200_000);
        assertTrue(nested.toJson().contains(feature));
        assertEquals(nested, WomCode.fromJson(nested.toJson()));
    }

    @Test
    void refusesFrozenSetsThatAreMalformedOrTooSmall() {
        assertRefused("write 2 is not Base64", json -> list(json, "frozen").set(0, "?"));
        assertRefused("write 3 ends too soon", json -> list(json, "frozen").set(1, ""));
        assertRefused("splits a single position", json -> list(json, "frozen").set(0, "AAAAAAAA"));
        assertRefused("goes on after", json -> list(json, "frozen").set(0, "AwA="));
        assertRefused(
                "write 2 is more than the 0 bits", json -> list(json, "frozen").set(0, "AQ=="));
    }

    @Test
    void anyFrozenSetSurvivesItsText() {
        Random random = new Random(1);
        for (int length = 256; length <= 1 << 14; length *= 2) {
            long[] mask = random.longs(length / 64)
                    .map(bits -> bits % 3 == 0 ? bits : bits >> 63)
                    .toArray();
            FrozenSet parsed = FrozenSetText.parse(FrozenSetText.format(new FrozenSet(mask)), length);
            for (int i = 0; i < mask.length; i++) {
                assertEquals(mask[i], parsed.limb(i));
            }
        }
    }

    @Test
    void damagedTextIsRefusedOrGivesASetOfTheRightLength() {
        Random random = new Random(2);
        String text = FrozenSetText.format(new Polarization(4096, 4096, 3000, 0.6, 1).freeze(2000, 0.1, 0));
        int refused = 0;
        for (int trial = 0; trial < 2000; trial++) {
            byte[] bytes = Base64.getDecoder().decode(text);
            bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
            try {
                assertEquals(
                        4096,
                        FrozenSetText.parse(Base64.getEncoder().encodeToString(bytes), 4096)
                                .length());
            } catch (RefusedInputException e) {
                refused++;
            }
        }
        assertTrue(refused > 500, refused + " refused");
    }

    @Test
    void aWriteThatExhaustsItsSeedsSaysSoAndChangesNothing() throws IOException {
        assertSecondWriteFails(edited(
                "band-v1",
                json -> list(json, "max_weight")
                        .set(1, list(json, "max_weight").get(0).asInt() + 1)));
        assertSecondWriteFails(edited(
                "q6-transitions-v3", json -> list(json, "max_cells").set(1, row(json, "max_cells", 0))));
    }

    private static void assertSecondWriteFails(WomCode code) {
        byte[] cells = code.encode(code.blank(), PolarGoldenTest.image(code, 1));
        byte[] before = cells.clone();
        WomException failure = assertThrows(
                WomException.class,
                () -> code.concatenation().writeBlock(2, 0, new ImageHeader(ImageFormat.RAW, 1), new byte[1], cells));
        assertTrue(failure.getMessage().contains("all its 255 seeds"), failure.getMessage());
        assertArrayEquals(before, cells);
    }
}
