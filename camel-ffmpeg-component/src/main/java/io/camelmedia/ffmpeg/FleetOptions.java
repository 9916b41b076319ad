package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.OptionGroup;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options for spreading a job over workers. */
@UriParams
public class FleetOptions extends OptionGroup {
    @UriParam(
            label = "producer,distribute",
            description =
                    "The endpoint that gets each task as JSON, such as seda:tasks. It is required. Wrap one that has options of its own in RAW().")
    private @Nullable String tasks;

    @UriParam(
            label = "producer,distribute",
            description =
                    "The endpoint from which the workers' results are consumed. It is required. Every coordinator must see all of them, so on Kafka give it no groupId.")
    private @Nullable String results;

    @UriParam(
            label = "producer,distribute",
            defaultValue = "20s",
            description =
                    "About how much video one task encodes. A chunk is a whole number of segments, and a job has at most 500.")
    private String chunkDuration = "20s";

    @UriParam(
            label = "producer,distribute",
            defaultValue = "1h",
            description = "How long a job waits for its next result before it fails.")
    private String resultTimeout = "1h";

    @UriParam(
            label = "producer,distribute",
            description =
                    "The path or the http or https URL at which workers find the input. It may be a Simple expression. By default it is where the input was read from.")
    private @Nullable String inputUrl;

    @UriParam(
            label = "producer,work,security",
            description =
                    "The folder, or the http or https URL, below which the input of every task must be. It is required.")
    private @Nullable String inputs;

    @UriParam(
            label = "producer,work,security",
            description =
                    "Whether a task may bring filters and encoder options. Those can read and write any file of the worker's.")
    private boolean trustTasks;

    public @Nullable String getTasks() {
        return tasks;
    }

    public void setTasks(@Nullable String tasks) {
        this.tasks = tasks;
    }

    public @Nullable String getResults() {
        return results;
    }

    public void setResults(@Nullable String results) {
        this.results = results;
    }

    public String getChunkDuration() {
        return chunkDuration;
    }

    public void setChunkDuration(String chunkDuration) {
        this.chunkDuration = chunkDuration;
    }

    public String getResultTimeout() {
        return resultTimeout;
    }

    public void setResultTimeout(String resultTimeout) {
        this.resultTimeout = resultTimeout;
    }

    public @Nullable String getInputUrl() {
        return inputUrl;
    }

    public void setInputUrl(@Nullable String inputUrl) {
        this.inputUrl = inputUrl;
    }

    public @Nullable String getInputs() {
        return inputs;
    }

    public void setInputs(@Nullable String inputs) {
        this.inputs = inputs;
    }

    public boolean isTrustTasks() {
        return trustTasks;
    }

    public void setTrustTasks(boolean trustTasks) {
        this.trustTasks = trustTasks;
    }
}
