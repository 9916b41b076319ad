package io.camelmedia.api;

/** The job's route was stopped before the output was complete. The input is untouched. */
public final class JobCancelledException extends MediaException {
    private static final long serialVersionUID = 1L;

    public JobCancelledException(String message) {
        super(message);
    }
}
