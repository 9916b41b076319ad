package io.camelmedia.internal.output.presentation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.output.encryption.Encryption;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Where a job's files go.
 *
 * <pre>
 * name/master.m3u8, manifest.mpd, metadata.json
 * name/edition/video-720p/playlist.m3u8, init.mp4, 00001.m4s
 * </pre>
 *
 * The edition is a digest of the input and the options. Running a job again rewrites the same files, while another
 * video under the same name touches nothing that the old manifests or a cache hold until its own manifests replace
 * them.
 *
 * @param folder the job's folder in the sink with its slash, or nothing
 */
public record Layout(
        String folder, String edition, @Nullable String baseUrl) {
    public static final String MASTER = "master.m3u8";
    public static final String MPD = "manifest.mpd";
    public static final String METADATA = "metadata.json";
    public static final String PLAYLIST = "playlist.m3u8";
    public static final String I_FRAMES = "iframes.m3u8";
    public static final String INIT = "init.mp4";
    public static final String SUBTITLES = "subtitles.vtt";
    public static final int VERSION = 1;

    /** Returns text that changes whenever the segments would. It may hold a key. */
    public static String identity(PackageSpec spec, String fingerprint) {
        return VERSION
                + fingerprint
                + spec.segmentFormat()
                + spec.segmentDuration()
                + spec.baseUrl()
                + spec.iFramePlaylists()
                + spec.encryption()
                + (spec.encryption() instanceof Encryption.Cenc cenc ? cenc.key() + cenc.keyUrl() : "");
    }

    public static Layout of(String name, PackageSpec spec, String fingerprint) {
        // Keys for AES-128 are new in each job, so its segments must never meet an earlier one's.
        String identity =
                identity(spec, fingerprint) + (spec.encryption() instanceof Encryption.Aes128 ? UUID.randomUUID() : "");
        String edition =
                UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)).toString().substring(0, 8);
        return new Layout(spec.flat() ? "" : name + "/", edition, spec.baseUrl());
    }

    public Layout in(String otherEdition) {
        return new Layout(folder, otherEdition, baseUrl);
    }

    public static String segment(int number, SegmentFormat format) {
        return String.format(Locale.ROOT, "%05d.%s", number, format.extension);
    }

    /** Returns the path of a rendition's file from the job's folder. It needs no escaping. */
    public String inRendition(String id, String file) {
        return edition + "/" + id + "/" + file;
    }

    /** Returns the path of a key in the key sink. */
    public String key(int number) {
        return String.format(Locale.ROOT, "%s%s/%05d.key", folder, edition, number);
    }

    /** Returns the URL of the job's folder, or nothing if links are relative. */
    public String folderUrl() {
        return baseUrl == null ? "" : baseUrl + Names.encode(folder);
    }

    public String linkFromMaster(String id, String file) {
        return folderUrl() + inRendition(id, file);
    }

    public String linkFromPlaylist(String id, String file) {
        return baseUrl == null ? file : linkFromMaster(id, file);
    }
}
