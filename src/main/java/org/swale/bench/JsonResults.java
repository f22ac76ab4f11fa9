package org.swale.bench;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.swale.device.DeviceInfo;
import org.swale.support.Version;

/** Results as one JSON object. docs/tuning.md lists its fields. */
public final class JsonResults {
    private static final int VERSION = 1;

    private final JsonGenerator json;

    private JsonResults(JsonGenerator json) {
        this.json = json;
    }

    public static String of(Results results) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
            new JsonResults(json).write(results);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return text + "\n";
    }

    private void write(Results results) throws IOException {
        json.writeStartObject();
        json.writeNumberField("format", VERSION);
        json.writeStringField("swale", Version.text());
        json.writeNumberField("threads", results.threads());
        json.writeBooleanField("complete", results.complete());
        array("devices", results.devices(), this::device);
        array("jobs", results.jobs(), this::job);
        array("grid", results.squares(), square -> {
            json.writeStringField("device", square.device());
            json.writeNumberField("queryLength", square.queryLength());
            json.writeNumberField("targetLength", square.targetLength());
            kernel(square.kernel());
        });
        json.writeEndObject();
    }

    private void device(DeviceInfo device) throws IOException {
        json.writeStringField("id", device.id());
        json.writeStringField("name", device.name());
        json.writeStringField("architecture", device.architecture());
        json.writeStringField("driver", device.driver());
    }

    private void job(Measurement one) throws IOException {
        json.writeStringField("job", one.job().name());
        json.writeStringField("device", one.device());
        json.writeNumberField("queryLength", one.job().queries().meanLength());
        json.writeNumberField("targetLength", one.job().targets().meanLength());
        json.writeNumberField("computedCells", one.job().cells() - one.prunedCells());
        json.writeNumberField("prunedCells", one.prunedCells());
        spread("seconds", one.seconds());
        spread("gcups", one.gcups());
        json.writeObjectField("peakMemoryBytes", one.peakBytes() == 0 ? null : one.peakBytes());
        kernel(one.kernel());
        array("peers", one.races(), race -> {
            json.writeStringField("peer", race.peer().toString());
            spread("seconds", race.seconds());
            spread("ratio", race.ratio());
            json.writeStringField("scores", race.scores().name().toLowerCase(Locale.ROOT));
        });
    }

    private void kernel(KernelSpeed kernel) throws IOException {
        json.writeStringField("kernel", kernel.configuration().toString());
        json.writeStringField("cell", kernel.cell().toString());
        spread("kernelGcups", kernel.gcups());
        OptionalDouble share = kernel.shareOfPeak();
        json.writeObjectField("shareOfPeak", share.isPresent() ? rounded(share.getAsDouble()) : null);
    }

    private void spread(String name, Spread spread) throws IOException {
        json.writeObjectFieldStart(name);
        json.writeNumberField("median", rounded(spread.median()));
        json.writeNumberField("min", rounded(spread.min()));
        json.writeNumberField("max", rounded(spread.max()));
        json.writeNumberField("runs", spread.count());
        json.writeEndObject();
    }

    private static double rounded(double value) {
        return BigDecimal.valueOf(value).round(new MathContext(4)).doubleValue();
    }

    private <T> void array(String name, List<T> items, Fields<T> fields) throws IOException {
        json.writeArrayFieldStart(name);
        for (T item : items) {
            json.writeStartObject();
            fields.write(item);
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private interface Fields<T> {
        void write(T item) throws IOException;
    }
}
