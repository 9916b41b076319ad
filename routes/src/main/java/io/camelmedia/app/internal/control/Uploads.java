package io.camelmedia.app.internal.control;

import io.camelmedia.app.internal.web.ApiRequest;
import io.camelmedia.app.internal.web.Ids;
import io.camelmedia.app.internal.web.Problem;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Json;
import io.vertx.core.file.AsyncFile;
import io.vertx.core.file.OpenOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.apache.camel.util.FileUtil;

/** Takes a request's body straight to a file, and makes a job of it. Camel would hold the body in memory. */
record Uploads(FileJobs jobs, long largest) {
    void receive(RoutingContext context) {
        HttpServerRequest request = context.request().pause();
        String id = Ids.next();
        ApiRequest call = new ApiRequest(request, "", "");
        FileJobs.JobRequest order;
        Path file;
        long size;
        try {
            String length = Objects.toString(request.getHeader("Content-Length"), "");
            if (!length.matches("\\d{1,18}") || Long.parseLong(length) > largest) {
                throw new Problem(
                        length.isEmpty() ? 411 : 413,
                        null,
                        "An upload must state its length, which may be " + largest
                                + " bytes; --maxUpload changes that");
            }
            order = jobs.order(
                    call.required("name"),
                    null,
                    call.query("ladder").orElse("auto"),
                    call.flag("public").orElse(false));
            size = Long.parseLong(length);
            file = jobs.upload(id, order);
            prepare(Objects.requireNonNull(file.getParent()), size);
        } catch (IOException e) {
            refuse(context, notStored(e));
            return;
        } catch (RuntimeException e) {
            refuse(context, Problem.of(e, ""));
            return;
        }
        if ("100-continue".equalsIgnoreCase(request.getHeader("Expect"))) {
            context.response().writeContinue();
        }
        context.vertx()
                .fileSystem()
                .open(file.toString(), new OpenOptions().setCreateNew(true))
                .compose((AsyncFile open) ->
                        request.pipe().endOnComplete(false).to(open).eventually(() -> open.close()))
                .compose(written -> context.vertx().executeBlocking(() -> {
                    secure(file, size);
                    return jobs.submit(id, order, call);
                }))
                .onSuccess(job -> context.response()
                        .setStatusCode(201)
                        .putHeader("Content-Type", "application/json")
                        .end(Json.write(job)))
                .onFailure(cause -> {
                    FileUtil.removeDir(Objects.requireNonNull(file.getParent()).toFile());
                    refuse(context, cause instanceof Problem known ? known : notStored(cause));
                });
    }

    /** An upload that cannot fit is refused before it has filled the disk for the jobs and recordings too. */
    private static void prepare(Path folder, long size) throws IOException {
        File made = Files.createDirectories(folder).toFile();
        long room = made.getUsableSpace();
        if (room < size && made.getTotalSpace() > 0) {
            Files.delete(folder);
            throw new IOException("the disk has room for only " + room + " bytes");
        }
    }

    /** The pipe does not wait for its last writes, so it may not have seen them fail. */
    private static void secure(Path file, long size) throws IOException {
        try (FileChannel written = FileChannel.open(file, StandardOpenOption.WRITE)) {
            if (written.size() != size) {
                throw new IOException("the disk took only " + written.size() + " of its " + size + " bytes");
            }
            written.force(true);
        }
    }

    private static Problem notStored(Throwable cause) {
        return new Problem(
                507,
                null,
                "The upload could not be stored: " + Causes.describe(cause) + "; make room, and send it again");
    }

    /** What the client has yet to send is read and dropped, or it would never see the answer. */
    private static void refuse(RoutingContext context, Problem problem) {
        if (!context.response().closed()) {
            problem.send(context);
            context.request().resume();
            context.vertx().setTimer(5_000, late -> {
                if (!context.request().isEnded()) {
                    context.request().connection().close();
                }
            });
        }
    }
}
