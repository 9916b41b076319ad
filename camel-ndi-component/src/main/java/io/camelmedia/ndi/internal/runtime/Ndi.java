package io.camelmedia.ndi.internal.runtime;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import io.camelmedia.internal.base.text.Values;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The C API of the NDI runtime 5 and 6, on 64-bit systems. It is loaded once for the JVM, and never unloaded. */
public final class Ndi {
    private static final List<String> VARIABLES = List.of("NDI_RUNTIME_DIR_V6", "NDI_RUNTIME_DIR_V5");
    private static final List<String> FILES = Platform.isWindows()
            ? List.of("Processing.NDI.Lib.x64.dll")
            : Platform.isMac() ? List.of("libndi.dylib") : List.of("libndi.so.6", "libndi.so.5");
    private static final String ADVICE =
            "; install it from https://ndi.video/tools (on Linux, the SDK from https://ndi.video/for-developers/ndi-sdk),"
                    + " and name its folder in NDI_RUNTIME_DIR_V6 or camel.component.ndi.library";
    private static final int RTLD_LAZY = 1;

    private static volatile @Nullable Api api;

    private Ndi() {}

    /** Each method is the function of its name in snake case, after {@code NDIlib_}. An array of bytes is a {@link Struct}, and a byte is C's bool. */
    interface Api extends Library {
        byte initialize();

        @Nullable
        Pointer findCreateV2(byte[] settings);

        void findWaitForSources(Pointer finder, int millis);

        @Nullable
        Pointer findGetCurrentSources(Pointer finder, int[] count);

        void findDestroy(Pointer finder);

        @Nullable
        Pointer recvCreateV3(byte[] settings);

        int recvCaptureV3(Pointer receiver, byte[] video, byte[] audio, byte[] metadata, int millis);

        void recvFreeVideoV2(Pointer receiver, byte[] video);

        void recvFreeAudioV3(Pointer receiver, byte[] audio);

        void recvFreeMetadata(Pointer receiver, byte[] metadata);

        int recvGetNoConnections(Pointer receiver);

        void recvGetPerformance(Pointer receiver, long[] total, long[] dropped);

        void recvConnect(Pointer receiver, @Nullable Pointer source);

        void recvDestroy(Pointer receiver);

        @Nullable
        Pointer sendCreate(byte[] settings);

        Pointer sendGetSourceName(Pointer sender);

        void sendSendVideoV2(Pointer sender, byte[] video);

        void sendSendAudioV3(Pointer sender, byte[] audio);

        void sendGetTally(Pointer sender, byte[] tally, int millis);

        int sendGetNoConnections(Pointer sender, int millis);

        void sendDestroy(Pointer sender);
    }

    /** Loads the runtime from a file or a folder, or else from where it usually is. */
    public static synchronized void load(@Nullable String library) {
        List<String> candidates = candidates(library, System.getenv());
        if (library != null && candidates.isEmpty()) {
            throw new IllegalArgumentException("There is no NDI runtime at " + library + ADVICE);
        }
        Map<String, Object> options = new HashMap<>(Map.of(Library.OPTION_FUNCTION_MAPPER, (FunctionMapper)
                (from, method) -> "NDIlib_" + Values.plain(method.getName().replaceAll("[A-Z]", "_$0"))));
        if (!Platform.isWindows()) {
            // The runtime has FFmpeg of its own, whose symbols must stay out of the way of ours.
            options.put(Library.OPTION_OPEN_FLAGS, RTLD_LAZY);
        }
        String problem = "is not installed";
        for (Iterator<String> next = candidates.iterator(); api == null && next.hasNext(); ) {
            try {
                Api loaded = Native.load(next.next(), Api.class, options);
                problem = "does not support this processor";
                api = loaded.initialize() == 0 ? null : loaded;
            } catch (LinkageError e) {
                if (String.valueOf(e.getMessage()).contains("libavahi")) {
                    throw new IllegalArgumentException(
                            "The NDI runtime needs Avahi's libraries; install libavahi-client3 or avahi-libs");
                }
            }
        }
        if (api == null) {
            throw new IllegalArgumentException("ndi: needs the NDI runtime, 5 or 6, which " + problem + ADVICE);
        }
    }

    /** Returns the files to try, in order. A bare name is looked for on the system's path. */
    static List<String> candidates(@Nullable String library, Map<String, String> environment) {
        if (library != null) {
            return filesAt(library).toList();
        }
        return Stream.of(
                        VARIABLES.stream()
                                .map(environment::get)
                                .filter(Objects::nonNull)
                                .flatMap(Ndi::filesAt),
                        FILES.stream(),
                        filesAt("/usr/local/lib"))
                .flatMap(part -> part)
                .toList();
    }

    private static Stream<String> filesAt(String location) {
        Path path = Path.of(location).toAbsolutePath();
        return Stream.concat(Stream.of(path), FILES.stream().map(path::resolve))
                .filter(Files::isRegularFile)
                .map(Path::toString);
    }

    static Api api() {
        return Objects.requireNonNull(api);
    }
}
