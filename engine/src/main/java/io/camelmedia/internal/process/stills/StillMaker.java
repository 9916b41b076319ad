package io.camelmedia.internal.process.stills;

import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.process.images.ImageFormat;
import io.camelmedia.internal.process.transcode.Ladder;

/** Makes images from some of a video's frames. It says which it wants, so that a finite input need not all be decoded. */
public interface StillMaker extends AutoCloseable {
    /** Returns the time from which it wants its next frame, or {@link Time#NEVER} if it has enough. */
    long wanted();

    /** Borrows an upright frame that is shown at this size and time. */
    void see(Frame frame, Size shown, long time);

    /** Hands over what is still to be stored. It takes where the video ends. */
    void finish(long end);

    @Override
    void close();

    /** Takes a finished file. */
    interface Output {
        void accept(String file, String contentType, byte[] bytes);
    }

    /**
     * How images are made.
     *
     * @param size what they fit in. They keep their shape and are never enlarged
     */
    record Style(ImageFormat format, Ladder.Rung size, int quality) {
        Size sizeFor(Size shown) {
            return size.scale(shown) >= 1 ? shown : size.sizeFor(shown);
        }

        byte[] encode(Frame frame, Size shown) {
            return format.encode(frame, sizeFor(shown), quality);
        }
    }
}
