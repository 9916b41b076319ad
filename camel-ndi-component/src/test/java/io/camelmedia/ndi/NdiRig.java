package io.camelmedia.ndi;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.api.WriteResult;
import io.camelmedia.ndi.api.NdiStatus;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.NdiPeer;
import io.camelmedia.testing.Playlist;
import io.camelmedia.testing.Rig;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** One test's routes on the real runtime, and what they report to {@link #EVENTS}. */
final class NdiRig {
    static final String EVENTS = "events=direct:events";

    final List<Object> events = new CopyOnWriteArrayList<>();
    private final Rig rig;

    NdiRig(Rig rig) {
        this.rig = rig;
        rig.context()
                .getComponent("ndi", NdiComponent.class)
                .setLibrary(NdiPeer.runtime().toString());
        rig.routes(builder -> builder.from("direct:events")
                .process(exchange -> events.add(exchange.getMessage().getBody())));
    }

    static String from(String name) {
        return "ndi:" + name + "?extraIps=127.0.0.1";
    }

    Background camera(String name, String arguments) {
        return NdiPeer.start(rig, name, "send " + arguments);
    }

    /** Writes the first seconds of a source to a file. */
    Path record(String uri, String transcode, String file) throws Exception {
        Live live = new Live(rig, uri, "ffmpeg:transcode?" + transcode, "ffmpeg:write?url=" + rig.file(file));
        live.next(WriteResult.class);
        live.stop();
        return rig.file(file);
    }

    /** Starts the peer receiving, and waits until it has connected to a sender that reports here. */
    Background monitor(String name) {
        Background peer = NdiPeer.start(rig, name, "receive");
        Live.until(() -> assertThat(events).anyMatch(event -> event instanceof NdiStatus status && status.onProgram()));
        return peer;
    }

    String packaging() {
        return "ffmpeg:package?segmentDuration=500ms&" + rig.sink();
    }

    Playlist awaitSegments(String name, int count) {
        Path master = rig.out().resolve(name + "/master.m3u8");
        Live.until(() -> assertThat(Playlist.of(master, "video-1").segments()).hasSizeGreaterThanOrEqualTo(count));
        return Playlist.of(master, "video-1");
    }
}
