package io.camelmedia.srt.internal.socket;

import com.sun.jna.Callback;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import io.camelmedia.internal.base.text.Values;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The C API of libsrt 1.4.2 and later. It is loaded once for the JVM, and never unloaded. */
public final class Libsrt {
    public static final String INSTALL =
            "install libsrt (libsrt1.5-gnutls on Debian and Ubuntu, srt-libs on Fedora, srt in Homebrew)";
    private static final List<String> NAMES = List.of(
            "libsrt.so.1.5",
            "libsrt-gnutls.so.1.5",
            "libsrt.so.1.4",
            "libsrt-gnutls.so.1.4",
            "srt",
            "/opt/homebrew/lib/libsrt.dylib");
    private static final int OLDEST_VERSION = 0x010402;
    private static final int RTLD_LAZY = 1;
    private static final int LOG_CRITICAL = 2;
    private static @Nullable Api api;

    private Libsrt() {}

    /** Called on the thread that receives for the whole port. */
    interface ListenCallback extends Callback {
        int invoke(Pointer opaque, int socket, int version, Pointer peer, Pointer streamId);
    }

    /** Each method is the function of its name in snake case, after {@code srt_}. */
    interface Api extends Library {
        int startup();

        int getversion();

        void setloglevel(int level);

        int createSocket();

        int bind(int socket, byte[] address, int length);

        int bindAcquire(int socket, int descriptor);

        int listen(int socket, int backlog);

        int listenCallback(int socket, ListenCallback callback, @Nullable Pointer opaque);

        int accept(int socket, @Nullable Pointer address, @Nullable Pointer length);

        int connect(int socket, byte[] address, int length);

        int close(int socket);

        int groupof(int socket);

        int getsockstate(int socket);

        int setsockflag(int socket, int option, byte[] value, int length);

        int getsockflag(int socket, int option, int[] value, int[] length);

        int getrejectreason(int socket);

        int setrejectreason(int socket, int code);

        String rejectreasonStr(int code);

        String getlasterrorStr();

        int bistats(int socket, byte[] statistics, int clear, int instantaneous);

        int epollCreate();

        int epollAddUsock(int poll, int socket, int[] events);

        int epollUwait(int poll, int[] events, int count, long millis);

        int epollRelease(int poll);
    }

    /** The calls that are made for each packet, which direct mapping makes several times cheaper. */
    static final class DirectCalls {
        private DirectCalls() {}

        static native int recv(int socket, Pointer buffer, int length);

        static native int send(int socket, Pointer buffer, int length);

        static native int getlasterror(@Nullable Pointer systemError);
    }

    /** Loads the library at a path, or else by its usual names, and returns whether there is one. */
    public static synchronized boolean load(@Nullable String path) {
        Map<String, Object> options = new HashMap<>(Map.of(Library.OPTION_FUNCTION_MAPPER, (com.sun.jna.FunctionMapper)
                (library, method) -> "srt_" + Values.plain(method.getName().replaceAll("[A-Z]", "_$0"))));
        if (!Platform.isWindows()) {
            // Its symbols stay out of the way of the copy inside FFmpeg.
            options.put(Library.OPTION_OPEN_FLAGS, RTLD_LAZY);
        }
        for (String name : api != null ? List.<String>of() : path == null ? NAMES : List.of(path)) {
            try {
                Api loaded = Native.load(name, Api.class, options);
                if (loaded.getversion() >= OLDEST_VERSION) {
                    Native.register(DirectCalls.class, NativeLibrary.getInstance(name, options));
                    loaded.setloglevel(LOG_CRITICAL);
                    loaded.startup();
                    api = loaded;
                    break;
                }
            } catch (LinkageError e) {
                LoggerFactory.getLogger(Libsrt.class).debug("{} is not libsrt: {}", name, e.toString());
            }
        }
        return api != null;
    }

    static Api api() {
        return Objects.requireNonNull(api);
    }

    static int check(int result, String action) throws IOException {
        if (result < 0) {
            throw new IOException("cannot " + action + ": " + api().getlasterrorStr());
        }
        return result;
    }
}
