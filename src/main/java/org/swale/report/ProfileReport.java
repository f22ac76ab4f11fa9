package org.swale.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import org.swale.support.DeviceProfile;
import org.swale.support.Internal;
import org.swale.support.StageMeter;
import org.swale.support.Version;

/** What the devices and the stages of searches did, as the JSON that {@code --profile} writes. */
@Internal
public final class ProfileReport {
    private static final int VERSION = 1;

    private ProfileReport() {}

    public static String json(List<DeviceProfile> devices, List<StageMeter.Stage> stages) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
            json.writeStartObject();
            json.writeNumberField("format", VERSION);
            json.writeStringField("swale", Version.text());
            json.writeArrayFieldStart("devices");
            for (DeviceProfile device : devices) {
                write(json, device);
            }
            json.writeEndArray();
            json.writeArrayFieldStart("stages");
            for (StageMeter.Stage stage : stages) {
                json.writeStartObject();
                json.writeStringField("name", stage.name());
                json.writeNumberField("in", stage.in());
                json.writeNumberField("out", stage.out());
                json.writeNumberField("seconds", stage.seconds());
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeEndObject();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return text + "\n";
    }

    private static void write(JsonGenerator json, DeviceProfile device) throws IOException {
        json.writeStartObject();
        json.writeStringField("id", device.id());
        json.writeStringField("name", device.name());
        json.writeNumberField("bytesToDevice", device.bytesToDevice());
        json.writeNumberField("bytesFromDevice", device.bytesFromDevice());
        json.writeNumberField("launches", device.launches());
        json.writeNumberField("waits", device.waits());
        json.writeNumberField("cells", device.cells());
        json.writeNumberField("kernelSeconds", device.kernelSeconds());
        if (device.balance().isPresent()) {
            json.writeNumberField("balance", device.balance().getAsDouble());
        }
        json.writeEndObject();
    }
}
