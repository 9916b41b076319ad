package io.camelmedia.internal.base.format;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import java.util.List;

/**
 * The most that an input may ask of the machine.
 *
 * @param maxDuration in microseconds
 * @param maxSpoolSize how many bytes of an input that is no file may be copied to the temporary folder
 */
public record Limits(Size maxSize, int maxTracks, long maxDuration, long maxSpoolSize, int maxDamagedPercent) {
    /** The defaults of the options, for Java code that has none. */
    public static final Limits USUAL = new Limits(new Size(8192, 8192), 128, 86_400 * Time.SECOND, 64L << 30, 10);

    public void checkSize(String input, Size size) {
        if (size.width() > maxSize.width() || size.height() > maxSize.height()) {
            throw tooLarge(input, "pictures of " + size);
        }
    }

    public InvalidMediaException tooLarge(String input, String what) {
        return exceeded(input + " has " + what + ", over the limit of " + maxSize, "maxSize");
    }

    public void checkTracks(String input, int tracks) {
        if (tracks > maxTracks) {
            throw exceeded(input + " has more tracks than the limit of " + maxTracks, "maxTracks");
        }
    }

    public void checkDuration(String input, long micros) {
        if (micros > maxDuration) {
            throw exceeded(input + " is longer than the limit of " + Time.text(maxDuration), "maxDuration");
        }
    }

    public void checkSpooled(String input, long bytes) {
        if (bytes > maxSpoolSize) {
            throw exceeded(input + " is larger than the limit of " + maxSpoolSize + " bytes", "maxSpoolSize");
        }
    }

    public void check(String input, List<StreamInfo> streams) {
        checkTracks(input, streams.size());
        for (StreamInfo stream : streams) {
            if (stream.type() == TrackType.VIDEO && stream.video() != null) {
                checkSize(input, stream.video().format().size());
                // An absurd pixel aspect would turn a small frame into a huge one.
                checkSize(input, stream.video().format().squareSize());
            }
            if (stream.continuous()) {
                checkDuration(input, stream.duration());
            }
        }
    }

    /** Returns the bound for a decoder, which counts the padding of its buffers too. */
    public long maxDecoderPixels() {
        return Math.min(Integer.MAX_VALUE, (maxSize.width() + 128L) * (maxSize.height() + 128L));
    }

    private static InvalidMediaException exceeded(String what, String option) {
        return new InvalidMediaException(
                InvalidMediaException.Reason.LIMIT_EXCEEDED, what + "; raise " + option + " to accept it");
    }

    /** Returns the same limits for a live stream, which may last for ever. */
    public Limits endless() {
        return new Limits(maxSize, maxTracks, Time.NEVER, maxSpoolSize, maxDamagedPercent);
    }
}
