package io.camelmedia.ffmpeg;

import io.camelmedia.internal.input.UploadWatch;
import io.camelmedia.internal.model.Time;
import io.camelmedia.internal.model.Values;
import java.io.File;
import java.time.Duration;
import org.apache.camel.component.file.GenericFile;
import org.apache.camel.component.file.GenericFileFilter;

/**
 * A filter for the {@code file:} consumer that lets through only uploads that have finished:
 * {@code file:inbox?filter=#class:io.camelmedia.ffmpeg.FinishedUploads}.
 *
 * <p>It holds back a file that has a temporary name such as {@code .part}, one that has changed lately, and on Linux one that a
 * program still has open for writing. Unlike {@code readLock=changed}, it never waits, so files that arrive together are
 * judged together. It serves the FTP and SFTP consumers too, by name, size and time alone.
 *
 * @param <T> the consumer's type of file
 */
public final class FinishedUploads<T> implements GenericFileFilter<T> {
    private final UploadWatch watch;

    /** Makes one that takes a file once it has not changed for 10 seconds. */
    public FinishedUploads() {
        this("10s");
    }

    /** Takes how long a file must not have changed, such as {@code 2m}. */
    public FinishedUploads(String quiet) {
        Duration period = Time.duration(Values.duration("the quiet time of FinishedUploads", quiet));
        watch = new UploadWatch(period, System::currentTimeMillis);
    }

    @Override
    public boolean accept(GenericFile<T> file) {
        if (file.isDirectory()) {
            return !UploadWatch.temporary(file.getFileNameOnly());
        }
        return file.getFile() instanceof File local
                ? watch.finished(local.toPath())
                : watch.finished(file.getAbsoluteFilePath(), file.getFileLength());
    }
}
