package io.camelmedia.api;

/** Changes frames between decoding and encoding: the {@code frameProcessor} of {@code ffmpeg:transcode}. */
@FunctionalInterface
public interface FrameProcessor {
    /**
     * Changes an upright RGB frame in place. It is closed when this returns, and an exception fails the job. One job's
     * frames come in order on one thread; those of jobs that run at once come at once.
     */
    void process(Frame frame) throws Exception;
}
