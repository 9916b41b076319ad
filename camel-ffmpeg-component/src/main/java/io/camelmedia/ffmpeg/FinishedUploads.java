package io.camelmedia.ffmpeg;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.source.file.UploadWatch;
import java.io.File;
import org.apache.camel.CamelContext;
import org.apache.camel.CamelContextAware;
import org.apache.camel.component.file.GenericFile;
import org.apache.camel.component.file.GenericFileFilter;
import org.jspecify.annotations.Nullable;

/**
 * A filter for the {@code file:} consumer that lets through only uploads that have finished:
 * {@code file:inbox?filter=#class:io.camelmedia.ffmpeg.FinishedUploads}.
 *
 * <p>It holds back a file that has a temporary name such as {@code .part}, one that has changed lately, and on Linux one that a
 * program still has open for writing. Unlike {@code readLock=changed}, it never waits, so files that arrive together are
 * judged together. It serves the FTP and SFTP consumers too, by name, size and time alone.
 *
 * <p>A file must not have changed for 10 seconds, or for the time in the Camel property {@code camelmedia.upload.quietTime}.
 *
 * @param <T> the consumer's type of file
 */
public final class FinishedUploads<T> implements GenericFileFilter<T>, CamelContextAware {
    private static final String QUIET_TIME = "camelmedia.upload.quietTime";

    private volatile UploadWatch watch = watch("10s");
    private @Nullable CamelContext context;

    private static UploadWatch watch(String quiet) {
        return new UploadWatch(Time.duration(Values.duration(QUIET_TIME, quiet)), System::currentTimeMillis);
    }

    @Override
    public void setCamelContext(CamelContext context) {
        this.context = context;
        context.getPropertiesComponent().resolveProperty(QUIET_TIME).ifPresent(quiet -> watch = watch(quiet));
    }

    @Override
    public @Nullable CamelContext getCamelContext() {
        return context;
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
