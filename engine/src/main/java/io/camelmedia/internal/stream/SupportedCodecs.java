package io.camelmedia.internal.stream;

import io.camelmedia.internal.base.format.StreamInfo;
import java.util.Optional;

/** What an output can hold. */
public interface SupportedCodecs {
    /** Returns one that takes every codec. */
    static SupportedCodecs anything(OutputNeeds needs) {
        return new SupportedCodecs() {
            @Override
            public OutputNeeds needs() {
                return needs;
            }

            @Override
            public Optional<String> refusal(String codec) {
                return Optional.empty();
            }
        };
    }

    OutputNeeds needs();

    /** Returns why it cannot store a video or audio codec, or nothing if it can. */
    Optional<String> refusal(String codec);

    /** Returns whether a codec should be converted for it, where the route leaves that to us. */
    default boolean converts(String codec) {
        return refusal(codec).isPresent();
    }

    /** Likewise for a track, of which more than the codec may matter. */
    default boolean converts(StreamInfo track) {
        return converts(track.codec());
    }
}
