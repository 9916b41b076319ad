package io.camelmedia.ffmpeg.internal.operation.output;

import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.output.encryption.Encryption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks the options for encryption against each other and the rest. No message here quotes a key. */
final class EncryptionSettings {
    private static final Map<String, List<String>> FOREIGN_OPTIONS = Map.of(
            "none", List.of("key", "keyId", "keyUrl", "keySink", "keyRotation"),
            "aes-128", List.of("key", "keyId"),
            "cenc", List.of("keySink", "keyRotation"));

    private EncryptionSettings() {}

    static Encryption of(Options options) {
        String method = options.oneOf("encryption", "none", "aes-128", "cenc");
        options.refuse(
                Objects.requireNonNull(FOREIGN_OPTIONS.get(method)),
                option -> option + " cannot go with encryption=" + method
                        + "; aes-128 makes random keys and takes keySink, keyUrl and keyRotation, while cenc takes key, keyId and keyUrl");
        return switch (method) {
            case "aes-128" -> {
                options.required("keySink", "file:keys");
                yield new Encryption.Aes128(
                        PublishSettings.url("keyUrl", options.required("keyUrl", "https://keys.example.com/"), true),
                        Objects.requireNonNullElse(options.optionalNumber("keyRotation", 1, 1_000_000), 0));
            }
            case "cenc" ->
                new Encryption.Cenc(
                        hex("key", options.optional("key")),
                        hex("keyId", options.optional("keyId")),
                        options.parse("keyUrl", (name, text) -> PublishSettings.url(name, text, false)));
            default -> new Encryption.None();
        };
    }

    static String hex(String option, @Nullable String text) {
        String digits = text == null ? "" : Values.plain(text).replace("-", "");
        if (!digits.matches("\\p{XDigit}{32}")) {
            throw new IllegalArgumentException(
                    "encryption=cenc needs the option " + option + ", as 32 hexadecimal digits");
        }
        return digits;
    }
}
