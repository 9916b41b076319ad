package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avutil.av_dict_free;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_get;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_iterate;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;

import java.util.Map;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVDictionaryEntry;
import org.jspecify.annotations.Nullable;

/** Options for an FFmpeg call, which removes the ones that it knows. */
final class Dictionary extends NativeObject {
    final AVDictionary pointer = new AVDictionary(null);

    Dictionary(Map<String, String> entries) {
        entries.forEach((key, value) -> av_dict_set(pointer, key, value, 0));
    }

    static @Nullable String get(@Nullable AVDictionary dictionary, String key) {
        AVDictionaryEntry entry = av_dict_get(dictionary, key, null, 0);
        return Av.present(entry) ? Av.text(entry.value(), "") : null;
    }

    /** Fails if the call left an option behind. */
    void requireConsumed(String user) {
        AVDictionaryEntry entry = av_dict_iterate(pointer, null);
        if (Av.present(entry)) {
            throw new AvException(user + " has no option " + Av.text(entry.key(), ""));
        }
    }

    @Override
    void free() {
        av_dict_free(pointer);
    }
}
