package io.camelmedia.internal.process.transcode;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Encoder;
import io.camelmedia.internal.av.EncoderInfo;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.stream.OutputNeeds;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * What to make of one audio track.
 *
 * @param filters the graph from the source's layout and rate to the encoder's
 */
public record AudioPlan(EncoderInfo encoder, TranscodeSpec.Audio spec, String filters, boolean globalHeader) {
    private static final int USUAL_SAMPLE_RATE = 48_000;
    private static final int MOST_SURROUND = 8;
    private static final String STEREO = "mono|stereo";

    /** The sample rates of codecs whose encoders do not state theirs. */
    private static final Map<String, List<Integer>> UNSTATED_RATES = Map.of(
            "amr_nb", List.of(8_000), "wmav2", List.of(8_000, 11_025, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000));

    public static AudioPlan of(TranscodeSpec.Audio spec, AudioFormat source, OutputNeeds needs) {
        EncoderInfo encoder =
                Encoders.find(TrackType.AUDIO, spec.codec() != null ? spec.codec() : usualCodec(source, needs));
        // Stereo is what plays everywhere. Only the standard layouts are offered, since AAC signals others in a way
        // that few decoders read.
        String layouts = switch (encoder.codec()) {
            case "amr_nb" -> "mono";
            case "mp3", "mp2", "wmav1", "wmav2", "speex" -> STEREO;
            case "ac3", "eac3" -> needs.adaptive() || needs.stereo() ? STEREO : STEREO + "|5.1";
            default -> needs.adaptive() || needs.stereo() ? STEREO : STEREO + "|5.1|7.1";
        };
        boolean anyLayout = encoder.codec().startsWith("pcm_") && spec.channels() == null;
        // So many channels of PCM are separate pairs, of which the first is the programme.
        boolean pairs = !anyLayout
                && source.channels() > MOST_SURROUND
                && !source.sampleFormat().endsWith("p");
        String filters = (spec.filter() != null ? spec.filter() + "," : pairs ? "pan=stereo|c0=c0|c1=c1," : "")
                // Without this bound a downmix to floating point clips.
                + "aresample=rematrix_maxval=1.0,aformat=sample_rates=" + sampleRate(spec, source, encoder, needs)
                + (anyLayout ? "" : ":channel_layouts=" + (spec.channels() == null ? layouts : spec.channels() + "c"))
                + (encoder.formats().isEmpty() ? "" : ":sample_fmts=" + String.join("|", encoder.formats()));
        return new AudioPlan(encoder, spec, filters, needs.globalHeader());
    }

    /** Audio of more than 16 bits keeps 24 of them as PCM. */
    private static String usualCodec(AudioFormat source, OutputNeeds needs) {
        String codec = Objects.requireNonNull(needs.audioCodec());
        return source.sampleFormat().startsWith("s32") ? codec.replace("pcm_s16", "pcm_s24") : codec;
    }

    private static int sampleRate(
            TranscodeSpec.Audio spec, AudioFormat source, EncoderInfo encoder, OutputNeeds needs) {
        List<Integer> supported = UNSTATED_RATES.getOrDefault(encoder.codec(), encoder.sampleRates());
        if (spec.sampleRate() != null) {
            if (!supported.isEmpty() && !supported.contains(spec.sampleRate())) {
                throw Values.invalid("sampleRate", spec.sampleRate(), encoder.name() + " takes " + supported);
            }
            return spec.sampleRate();
        }
        if (needs.broadcast() && (supported.isEmpty() || supported.contains(USUAL_SAMPLE_RATE))) {
            return USUAL_SAMPLE_RATE;
        }
        if (supported.isEmpty() || (source.sampleRate() == 44_100 && supported.contains(44_100))) {
            return source.sampleRate();
        }
        return supported.contains(USUAL_SAMPLE_RATE) ? USUAL_SAMPLE_RATE : Collections.max(supported);
    }

    /** Returns the encoder's settings for the audio that the filters give. */
    Encoder.Settings settings(AudioFormat audioFormat) {
        Map<String, String> options = new TreeMap<>();
        long perChannel = switch (encoder.codec()) {
            case "aac", "mp3" -> Math.min(64_000, audioFormat.sampleRate() * 3L);
            case "opus" -> 48_000;
            case "amr_nb" -> 12_200;
            default -> 0;
        };
        long bitRate = Objects.requireNonNullElse(spec.bitRate(), perChannel * audioFormat.channels());
        if (bitRate > 0) {
            options.put("b", Long.toString(bitRate));
        }
        options.putAll(spec.options());
        return new Encoder.Settings(encoder.name(), options, globalHeader);
    }
}
