package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Decoder;
import io.camelmedia.internal.av.NativeObject;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Pipe;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.job.Workers;
import io.camelmedia.internal.stream.Damage;

/**
 * What the workers of one run of a pipeline share.
 *
 * @param resources closed after the workers have ended
 * @param end where the output ends on the timeline, or {@link Time#NEVER}
 */
public record Run(Job job, Workers workers, Resources resources, Limits limits, Damage damage, long end) {
    <T extends NativeObject> Pipe<T> pipe(int capacity) {
        return resources.own(new Pipe<>(job, capacity, NativeObject::close));
    }

    Decoder decoder(StreamInfo stream, CodecParameters parameters, int threads) {
        return new Decoder(parameters, stream.timeBase(), threads, limits.maxDecoderPixels(), damage::countDamaged);
    }
}
