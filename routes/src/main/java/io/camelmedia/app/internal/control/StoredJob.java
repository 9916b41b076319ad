package io.camelmedia.app.internal.control;

import io.camelmedia.api.PackageResult;
import org.jspecify.annotations.Nullable;

/**
 * A job as it is stored. The names in it are a stored format.
 *
 * @param state queued, running, done, failed or cancelled
 * @param tries how often it was begun and never came to an end; release 1 stored none, which reads as 0
 */
record StoredJob(
        String id,
        String created,
        FileJobs.JobRequest order,
        String state,
        @Nullable String problem,
        @Nullable PackageResult result,
        int tries) {
    boolean waiting() {
        return state.equals("queued") || state.equals("running");
    }

    /** The upload of a job that had all its tries may be valid, and is the only way to find out why. */
    boolean keepsUpload() {
        return waiting() || (state.equals("failed") && tries > 0);
    }

    StoredJob queued() {
        return new StoredJob(id, created, order, "queued", null, null, tries);
    }

    StoredJob begun() {
        return new StoredJob(id, created, order, "running", null, null, tries + 1);
    }

    StoredJob done(PackageResult made) {
        return new StoredJob(id, created, order, "done", null, made, 0);
    }

    StoredJob failed(String why) {
        return new StoredJob(id, created, order, "failed", why, null, 0);
    }

    StoredJob givenUp(String why) {
        return new StoredJob(id, created, order, "failed", why, null, tries);
    }

    StoredJob cancelled() {
        return new StoredJob(id, created, order, "cancelled", null, null, 0);
    }
}
