package dev.reclaim.bench.result;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.ValueInstantiationException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Writes and reads result files. Files of format 1 must open for ever: a field may be added, as
 * optional, but none may be renamed, removed or given another meaning.
 */
public final class JsonFormat {
  private static final int FORMAT = 1;
  private static final int MAX_MEBIBYTES = 32;

  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .defaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL))
          .build();

  private JsonFormat() {}

  /** Returns the text of a result file. */
  public static String write(Run run) {
    ObjectNode root = MAPPER.createObjectNode().put("format", FORMAT);
    root.set("machine", MAPPER.valueToTree(run.machine()));
    root.put("command", run.command()).put("started", run.started());
    if (run.experiment() != null) {
      root.set("experiment", MAPPER.valueToTree(run.experiment()));
    }
    Map<Result, ObjectNode> trees = new HashMap<>();
    ArrayNode results = root.putArray("results");
    for (Section section : Section.of(run)) {
      section.results().forEach(result -> trees.put(result, toTree(result, section)));
    }
    run.results().forEach(result -> results.add(trees.get(result)));
    ArrayNode failures = root.putArray("failures");
    run.failures().forEach(failure -> failures.add(toTree(failure)));
    return root.toPrettyString() + "\n";
  }

  /**
   * Returns a result as it stands in a file. Its ratios and overhead follow from the rest, and are
   * never read.
   */
  public static ObjectNode toTree(Result result, Section section) {
    ObjectNode node = toTree(result);
    ArrayNode ratios = node.putArray("ratios");
    for (Section.Reference reference : section.references()) {
      Result other = reference.of(result).orElse(result);
      Ratio ratio = Ratio.of(result.figures(), other.figures());
      if (!other.equals(result) && Double.isFinite(ratio.value())) {
        ratios
            .addObject()
            .put("against", reference.name())
            .put("structure", other.cell().structure())
            .put("reclaimer", other.cell().reclaimer())
            .put("ratio", ratio.value())
            .put("low", ratio.hasInterval() ? ratio.low() : null)
            .put("high", ratio.hasInterval() ? ratio.high() : null);
      }
    }
    Cost.of(result, section)
        .ifPresent(
            cost ->
                node.putObject("overheadNanos")
                    .put("total", cost.total().value())
                    .put("protection", cost.protection() == null ? null : cost.protection().value())
                    .put(
                        "reclamation",
                        cost.reclamation() == null ? null : cost.reclamation().value()));
    return node;
  }

  /** Returns the cell and its figures in one object. */
  static ObjectNode toTree(Result result) {
    ObjectNode node = MAPPER.valueToTree(result.cell());
    node.put("variant", result.variant()).put("tuning", result.tuning());
    result.jvmFlags().forEach(node.putArray("jvmFlags")::add);
    return node.setAll(MAPPER.<ObjectNode>valueToTree(result.figures()));
  }

  static ObjectNode toTree(Failure failure) {
    return MAPPER.<ObjectNode>valueToTree(failure.cell()).put("error", failure.error());
  }

  /**
   * Reads a result file in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
   *
   * @throws IllegalArgumentException with one line that names the file and the fault
   */
  public static Run read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes((MAX_MEBIBYTES << 20) + 1);
      if (bytes.length > MAX_MEBIBYTES << 20) {
        throw new IllegalArgumentException("it is over the limit of " + MAX_MEBIBYTES + " MiB");
      }
      return toRun(parse(bytes));
    } catch (NoSuchFileException e) {
      throw new IllegalArgumentException("Cannot read " + file + ": no such file", e);
    } catch (AccessDeniedException e) {
      throw new IllegalArgumentException("Cannot read " + file + ": permission denied", e);
    } catch (IOException | IllegalArgumentException e) {
      throw new IllegalArgumentException("Cannot read " + file + ": " + e.getMessage(), e);
    }
  }

  private static JsonNode parse(byte[] bytes) throws IOException {
    try (JsonParser parser = MAPPER.createParser(bytes)) {
      try {
        JsonNode root = MAPPER.readTree(parser);
        if (root == null) {
          throw new IllegalArgumentException("it is empty");
        }
        return root;
      } catch (JsonProcessingException e) {
        JsonLocation at = parser.currentLocation();
        String fault = e.getOriginalMessage();
        boolean endsInAToken =
            at.getByteOffset() >= bytes.length && !parser.getParsingContext().inRoot();
        String summary =
            endsInAToken || fault.contains("end-of-input")
                ? "it is cut short"
                : "it is not valid JSON (" + cause(fault) + ")";
        throw new IllegalArgumentException(
            summary + " at line " + at.getLineNr() + ", column " + at.getColumnNr(), e);
      }
    }
  }

  /** Keeps the start of the parser's message, with the character that it quotes. */
  private static String cause(String fault) {
    return fault.replaceFirst("\\(('.').*", "$1\n").split(": | \\(|\n", 2)[0].strip();
  }

  private static Run toRun(JsonNode root) {
    JsonNode format = root.path("format");
    if (format.isNumber() && format.doubleValue() > FORMAT) {
      throw new IllegalArgumentException(
          "it has format " + format + ", newer than " + FORMAT + "; use a newer Reclaim");
    }
    if (!format.isMissingNode() && !format.isNumber() && root.has("results")) {
      throw new IllegalArgumentException("its \"format\" must be the number 1, not " + format);
    }
    if (format.doubleValue() != FORMAT || !root.path("results").isArray()) {
      throw new IllegalArgumentException(
          "it is not a Reclaim result file, which has \"format\": 1 and a \"results\" array");
    }
    List<Result> results = new ArrayList<>();
    for (JsonNode node : root.path("results")) {
      String place = "result " + (results.size() + 1);
      Class<? extends Figures> type =
          node.hasNonNull("opsPerSecondDuringStall") ? Stall.class : Comparison.class;
      results.add(
          new Result(
              bind(node, Cell.class, place),
              node.path("variant").textValue(),
              node.path("jvmFlags").valueStream().map(JsonNode::asText).toList(),
              node.path("tuning").textValue(),
              bind(node, type, place)));
    }
    List<Failure> failures = new ArrayList<>();
    for (JsonNode node : root.path("failures")) {
      Cell cell = bind(node, Cell.class, "failure " + (failures.size() + 1));
      failures.add(new Failure(cell, node.path("error").asText()));
    }
    JsonNode machine = root.hasNonNull("machine") ? root.get("machine") : MAPPER.createObjectNode();
    return new Run(
        bind(machine, Machine.class, "the machine"),
        root.path("command").textValue(),
        root.path("started").textValue(),
        results,
        failures,
        root.hasNonNull("experiment")
            ? bind(root.get("experiment"), Findings.class, "the experiment")
            : null);
  }

  private static <T> T bind(JsonNode node, Class<T> type, String place) {
    if (!node.isObject()) {
      throw new IllegalArgumentException(place + " is not an object");
    }
    try {
      return MAPPER.treeToValue(node, type);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("in " + place + ", " + fault(e), e);
    }
  }

  private static String fault(JsonProcessingException e) {
    if (e instanceof ValueInstantiationException && e.getCause() != null) {
      return String.valueOf(e.getCause().getMessage());
    }
    if (e instanceof JsonMappingException mapping) {
      return mapping.getPath().stream()
          .map(step -> step.getFieldName() == null ? "" + step.getIndex() : step.getFieldName())
          .collect(Collectors.joining(".", "'", "' is missing or has the wrong type"));
    }
    return e.getOriginalMessage();
  }
}
