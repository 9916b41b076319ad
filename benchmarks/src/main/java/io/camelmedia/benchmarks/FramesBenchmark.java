package io.camelmedia.benchmarks;

import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_RGB24;

import io.camelmedia.frames.FrameReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.bytedeco.javacv.FFmpegFrameGrabber;

/** Posters from many short clips, and decoding a long one to RGB. */
final class FramesBenchmark {
    private static final int CLIPS = 200;
    private static final int FRAMES = 750;

    private FramesBenchmark() {}

    private interface PerClip {
        void make(Path clip, Path poster) throws Exception;
    }

    static void posters(Bench bench) throws Exception {
        Path clips = Files.createDirectories(bench.folder.resolve("clips"));
        bench.exec(
                bench.ffmpeg,
                "-v error -i",
                bench.input(1),
                "-s 640x360 -c:v libx264 -preset veryfast -g 50 -sc_threshold 0 -c:a copy -f segment -segment_time 2 -segment_time_delta 0.1 -reset_timestamps 1",
                clips.resolve("%d.mp4"));
        for (int i = 15; i < CLIPS; i++) {
            Files.copy(clips.resolve(i % 15 + ".mp4"), clips.resolve(i + ".mp4"));
        }
        Function<Object, Object> route = bench.route("ffmpeg:snapshot?at=1s");
        List<Cost> costs = bench.race(
                1,
                Bench.ROUNDS,
                () -> each(bench, clips, (clip, poster) -> Files.write(poster, (byte[]) route.apply(clip))),
                () -> each(
                        bench,
                        clips,
                        (clip, poster) -> bench.exec(
                                bench.ffmpeg, "-v error -threads 1 -ss 1 -i", clip, "-frames:v 1 -q:v 3", poster)));
        Bench.ratio(
                "200 posters, wall time, against one FFmpeg process each",
                costs.get(0).wall(),
                costs.get(1).wall(),
                "s",
                0.3333);
    }

    private static void each(Bench bench, Path clips, PerClip work) throws Exception {
        ExecutorService threads =
                Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
        try {
            List<Callable<Long>> jobs = IntStream.range(0, CLIPS)
                    .<Callable<Long>>mapToObj(i -> () -> {
                        work.make(clips.resolve(i + ".mp4"), bench.out.resolve(i + ".jpg"));
                        return Files.size(bench.out.resolve(i + ".jpg"));
                    })
                    .toList();
            for (Future<Long> job : threads.invokeAll(jobs)) {
                Objects.requireNonNull(job.get());
            }
        } finally {
            threads.shutdown();
        }
    }

    static void decode(Bench bench) throws Exception {
        Path input = bench.input(1);
        List<Cost> costs = bench.race(
                1,
                Bench.ROUNDS,
                () -> {
                    try (FrameReader reader = FrameReader.open(input)) {
                        expectAll(reader.stream()
                                .mapToInt(frame -> {
                                    frame.close();
                                    return 1;
                                })
                                .sum());
                    }
                },
                () -> bench.exec(bench.ffmpeg, "-v error -i", input, "-an -pix_fmt rgb24 -f null -"),
                () -> {
                    try (FFmpegFrameGrabber grabber = new FFmpegFrameGrabber(input.toFile())) {
                        grabber.setPixelFormat(AV_PIX_FMT_RGB24);
                        grabber.start();
                        int frames = 0;
                        while (grabber.grabImage() != null) {
                            frames++;
                        }
                        expectAll(frames);
                    }
                });
        Bench.ratio(
                "1080p to RGB, wall time, against FFmpeg",
                costs.get(0).wall(),
                costs.get(1).wall(),
                "s",
                1.0526);
        Bench.ratio(
                "Against JavaCV's FFmpegFrameGrabber",
                costs.get(0).wall(),
                costs.get(2).wall(),
                "s",
                1.0);
    }

    private static void expectAll(int frames) {
        if (frames != FRAMES) {
            throw new IllegalStateException(frames + " frames were decoded, not " + FRAMES);
        }
    }
}
