package io.camelmedia.app.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.internal.base.text.Causes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads the text files that people write, as their editors save them. */
public final class TextFiles {
    private static final long LARGEST_BYTES = 4L << 20;

    private TextFiles() {}

    /** Reads UTF-8, or UTF-16 that has a byte-order mark. */
    public static String read(Path file) {
        try {
            if (!Files.isRegularFile(file) || Files.size(file) > LARGEST_BYTES) {
                throw new IllegalArgumentException(
                        file + (Files.exists(file) ? " is not a text file of at most 4 MB" : " does not exist"));
            }
            ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
            int mark = bytes.remaining() < 2 ? 0 : bytes.getChar(0);
            Charset charset = mark == 0xFEFF || mark == 0xFFFE ? StandardCharsets.UTF_16 : UTF_8;
            String text = charset.newDecoder().decode(bytes).toString();
            if (text.indexOf('\0') >= 0) {
                throw new CharacterCodingException();
            }
            return text.replaceFirst("^\\x{FEFF}", "");
        } catch (CharacterCodingException e) {
            throw new IllegalArgumentException(file + " is not UTF-8 text; save it as UTF-8");
        } catch (IOException e) {
            throw new IllegalArgumentException(file + " cannot be read: " + Causes.describe(e), e);
        }
    }
}
