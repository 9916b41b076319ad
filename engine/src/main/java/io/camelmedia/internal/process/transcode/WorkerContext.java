package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Decoder;
import io.camelmedia.internal.av.NativeObject;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.BoundedQueue;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.job.Workers;
import io.camelmedia.internal.stream.DamageCounter;

/**
 * What the workers of one run of a pipeline share.
 *
 * @param resources closed after the workers have ended
 * @param end where the output ends on the timeline, or {@link Time#NEVER}
 */
public record WorkerContext(
        Job job, Workers workers, Resources resources, Limits limits, DamageCounter damage, long end) {
    <T extends NativeObject> BoundedQueue<T> queue(int capacity) {
        return resources.own(new BoundedQueue<>(job, capacity, NativeObject::close));
    }

    Decoder decoder(StreamInfo stream, CodecParameters parameters, int threads) {
        return new Decoder(parameters, stream.timeBase(), threads, limits.maxDecoderPixels(), damage::countDamaged);
    }
}
