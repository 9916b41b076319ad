package io.camelmedia.app.internal.check;

import io.camelmedia.api.Frame;
import io.camelmedia.api.MediaStream;
import io.camelmedia.api.Track;
import io.camelmedia.api.TrackType;
import io.camelmedia.app.internal.web.Jpeg;
import io.camelmedia.frames.FrameReader;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What decoding the first video and the first audio of a stream has shown. */
final class DecodedMedia {
    private static final int WIDTH = 240;
    private static final int RING = 250;

    /** The test pattern's bars, from the left. Things move across them. */
    private static final int[] BARS = {0xFF0000, 0x00FF00, 0xFFFF00, 0x0000FF, 0xFF00FF, 0x00FFFF};

    private static final int NEAR = 80;
    private static final float NOISE = 0.005f;

    @Nullable
    Track video;

    @Nullable
    Track audio;

    int frames;
    int changes;
    double videoSeconds;
    double audioSeconds;
    double longestGap;
    double brightest;

    /** The least share of any frame that has the pattern's colours. */
    double pattern = 1;

    private double energy;
    private long samples;
    private long crossings;
    private boolean below;
    private byte @Nullable [] jpeg;

    private DecodedMedia() {}

    /** Decodes up to so many microseconds of it. */
    static DecodedMedia of(MediaStream stream, long duration) {
        DecodedMedia seen = new DecodedMedia();
        seen.video = stream.tracks().stream()
                .filter(track -> track.type() == TrackType.VIDEO)
                .findFirst()
                .orElse(null);
        seen.audio = stream.tracks().stream()
                .filter(track -> track.type() == TrackType.AUDIO)
                .findFirst()
                .orElse(null);
        FrameReader.Builder readers =
                FrameReader.builder().ring(RING).threads(1).size(WIDTH, 0);
        try (FrameReader videoReader = seen.video == null
                        ? null
                        : readers.track(seen.video.id()).open(stream);
                FrameReader audioReader = seen.audio == null
                        ? null
                        : readers.track(seen.audio.id()).open(stream)) {
            seen.read(videoReader, audioReader, duration / 1e6);
        }
        return seen;
    }

    /** The track that is behind is read next, so that neither ring overflows. */
    private void read(@Nullable FrameReader videoReader, @Nullable FrameReader audioReader, double seconds) {
        boolean moreVideo = videoReader != null;
        boolean moreAudio = audioReader != null;
        Frame last = null;
        while (moreVideo || moreAudio) {
            if (moreVideo && (!moreAudio || videoSeconds <= audioSeconds)) {
                Frame frame = Objects.requireNonNull(videoReader).read();
                if (frame != null) {
                    see(frame, last);
                    Optional.ofNullable(last).ifPresent(Frame::close);
                    last = frame;
                }
                moreVideo = frame != null && videoSeconds < seconds;
            } else {
                Frame frame = Objects.requireNonNull(audioReader).read();
                Optional.ofNullable(frame).ifPresent(this::hear);
                moreAudio = frame != null && audioSeconds < seconds;
            }
        }
        Optional.ofNullable(last).ifPresent(frame -> jpeg = Jpeg.of(frame));
    }

    private void see(Frame frame, @Nullable Frame last) {
        ByteBuffer pixels = frame.pixels();
        ByteBuffer before = last == null || last.height() != frame.height() ? pixels : last.pixels();
        int count = pixels.remaining() / 3;
        long light = 0;
        int changed = 0;
        int inBars = 0;
        for (int i = 0; i < count; i++) {
            int off = 0;
            int moved = 0;
            for (int channel = 0; channel < 3; channel++) {
                int level = pixels.get(3 * i + channel) & 0xFF;
                light += level;
                off = Math.max(
                        off, Math.abs(level - ((BARS[i % WIDTH * BARS.length / WIDTH] >> (8 * (2 - channel))) & 0xFF)));
                moved = Math.max(moved, Math.abs(level - (before.get(3 * i + channel) & 0xFF)));
            }
            inBars += off < NEAR ? 1 : 0;
            changed += moved > NEAR / 4 ? 1 : 0;
        }
        frames++;
        changes += changed > count / 500 ? 1 : 0;
        pattern = Math.min(pattern, (double) inBars / count);
        brightest = Math.max(brightest, light / (3.0 * count));
        double gap = last == null
                ? frame.duration().toNanos() / 1e9
                : frame.time().minus(last.time()).toNanos() / 1e9;
        longestGap = Math.max(longestGap, gap);
        videoSeconds += gap;
    }

    private void hear(Frame frame) {
        float[] all = frame.samples();
        for (int i = 0; i < all.length; i += frame.channels()) {
            energy += all[i] * all[i];
            crossings += below && all[i] > NOISE ? 1 : 0;
            below = all[i] < -NOISE || (below && all[i] <= NOISE);
            samples++;
        }
        audioSeconds += frame.duration().toNanos() / 1e9;
    }

    /** Returns the audio's level, in decibels below the loudest. */
    double level() {
        return Math.max(-120, 10 * Math.log10(energy / Math.max(1, samples)));
    }

    /** Returns how often the audio rises through zero in a second, which is the pitch of a tone. */
    double pitch() {
        return audioSeconds == 0 ? 0 : crossings / audioSeconds;
    }

    Optional<byte[]> snapshot() {
        return Optional.ofNullable(jpeg);
    }

    @Override
    public String toString() {
        return (video == null
                        ? "no video"
                        : String.format(Locale.ROOT, "%s: %d frames in %.2fs", video.codec(), frames, videoSeconds))
                + "; "
                + (audio == null
                        ? "no audio"
                        : String.format(
                                Locale.ROOT,
                                "%s: %.2fs at %.0f dB, about %.0f Hz",
                                audio.codec(),
                                audioSeconds,
                                level(),
                                pitch()));
    }
}
