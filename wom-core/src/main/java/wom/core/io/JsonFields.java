package wom.core.io;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import wom.core.RefusedInputException;
import wom.core.util.Untrusted;

/** Reads the keys of an untrusted JSON object. A wrong one is refused by name. */
public final class JsonFields {
    private static final JsonMapper MAPPER = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    /** Where Jackson's messages turn to its own settings and classes. */
    private static final Pattern ADVICE =
            Pattern.compile(" \\((?:start marker|for \\w+ starting|bound as|not recognized as one|consider enabling)"
                    + "|: enable `|, from `");

    private final JsonNode object;

    /** Wraps an object. */
    public JsonFields(JsonNode object) {
        if (!object.isObject()) {
            throw new RefusedInputException("not a JSON object");
        }
        this.object = object;
    }

    /** Parses text. */
    public static JsonFields parse(String json) {
        return parse(json.getBytes(StandardCharsets.UTF_8));
    }

    /** Parses UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
    public static JsonFields parse(byte[] json) {
        try {
            return new JsonFields(MAPPER.readTree(json));
        } catch (JsonProcessingException e) {
            throw new RefusedInputException(explain(e), e);
        } catch (IOException e) {
            throw new RefusedInputException("not JSON text", e);
        }
    }

    /** Where and why text is not JSON, without the parser's advice to programmers. */
    public static String explain(JsonProcessingException failure) {
        JsonLocation at = failure.getLocation();
        String where = at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
        String cause = ADVICE.split(failure.getOriginalMessage(), 2)[0];
        return "not valid JSON" + where + ": " + Untrusted.shorten(cause.strip(), 200);
    }

    /** All keys, in their order. */
    public List<String> keys() {
        return object.properties().stream().map(Map.Entry::getKey).toList();
    }

    /** Whether the key is there. */
    public boolean has(String key) {
        return object.has(key);
    }

    /** The value of a key that must be there. */
    public JsonNode node(String key) {
        JsonNode value = object.get(key);
        if (value == null) {
            throw new RefusedInputException("the key \"" + key + "\" is missing");
        }
        return value;
    }

    /** An object inside this one. */
    public JsonFields object(String key) {
        if (!node(key).isObject()) {
            throw new RefusedInputException("\"" + key + "\" must be an object");
        }
        return new JsonFields(node(key));
    }

    /** A string. */
    public String text(String key) {
        JsonNode value = node(key);
        if (!value.isTextual()) {
            throw new RefusedInputException("\"" + key + "\" must be a string");
        }
        return value.textValue();
    }

    /** A whole number from min to max. */
    public long number(String key, long min, long max) {
        return inRange(key, node(key), min, max);
    }

    /** A whole number from min to max. */
    public int integer(String key, int min, int max) {
        return (int) number(key, min, max);
    }

    /** A multiple of 8, from 8 to max. */
    public int multipleOfEight(String key, int max) {
        int value = integer(key, 8, max);
        if (value % 8 != 0) {
            throw new RefusedInputException("\"" + key + "\" must be a multiple of 8, not " + value);
        }
        return value;
    }

    /** A list of exactly so many whole numbers from min to max. */
    public long[] numbers(String key, int count, long min, long max) {
        JsonNode list = node(key);
        if (!list.isArray() || list.size() != count) {
            throw new RefusedInputException("\"" + key + "\" must be a list of " + count + " numbers");
        }
        long[] values = new long[count];
        Arrays.setAll(values, i -> inRange(key, list.get(i), min, max));
        return values;
    }

    /** A list of exactly so many whole numbers from min to max. */
    public int[] integers(String key, int count, int min, int max) {
        return Arrays.stream(numbers(key, count, min, max))
                .mapToInt(Math::toIntExact)
                .toArray();
    }

    /** A list of so many lists, each of so many whole numbers from min to max. */
    public int[][] table(String key, int rows, int columns, int min, int max) {
        JsonNode lists = node(key);
        if (!lists.isArray() || lists.size() != rows) {
            throw new RefusedInputException("\"" + key + "\" must have " + rows + " lists");
        }
        int[][] table = new int[rows][];
        Arrays.setAll(
                table,
                row -> new JsonFields(MAPPER.createObjectNode().set(key, lists.get(row)))
                        .integers(key, columns, min, max));
        return table;
    }

    private static long inRange(String key, JsonNode value, long min, long max) {
        boolean whole = value.canConvertToExactIntegral() && value.canConvertToLong();
        if (!whole || value.longValue() < min || value.longValue() > max) {

            throw new RefusedInputException("\"" + key + "\" must be a whole number from " + min + " to " + max
                    + ", not " + Untrusted.shorten(value.toString(), 40));
        }
        return value.longValue();
    }
}
