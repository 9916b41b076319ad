package io.camelmedia.internal.output.segments;

import io.camelmedia.internal.base.Time;
import java.util.BitSet;
import java.util.function.IntConsumer;

/**
 * Cuts every track of a period where the first is cut, so that all have the same number of segments at any time, as a
 * live window needs. The tracks must come interleaved. Times are microseconds.
 */
public final class AlignedCuts implements CutRule {
    private static final long TOLERANCE = 2 * Time.MILLISECOND;

    /** How long after a cut a track that has no place to make it is cut anyway. */
    private static final long PATIENCE = Time.SECOND;

    private final CutRule leader;
    private final IntConsumer forceCut;

    /** The tracks that have yet to make the first track's last cut. */
    private final BitSet behind = new BitSet();

    private final int tracks;
    private long cutTime;
    private long cutDecodeTime;
    private boolean cutAtKeyframe;

    /**
     * Makes the rules for one period.
     *
     * @param leader the rule of the first track
     * @param forceCut is told of a track that must be cut at once, since no packet of its own has come to cut before
     */
    public AlignedCuts(int tracks, CutRule leader, IntConsumer forceCut) {
        this.tracks = tracks;
        this.leader = leader;
        this.forceCut = forceCut;
    }

    /** Returns the rule of a track. This is the first one's. */
    public CutRule of(int track) {
        return track == 0 ? this : (time, decodeTime, keyframe) -> follows(track, time, decodeTime, keyframe);
    }

    @Override
    public boolean cutsBefore(long time, long decodeTime, boolean keyframe) {
        boolean cuts = leader.cutsBefore(time, decodeTime, keyframe);
        if (cuts || decodeTime - cutTime > PATIENCE) {
            catchUp();
        }
        if (cuts) {
            cutTime = time;
            cutDecodeTime = decodeTime;
            cutAtKeyframe = keyframe;
            behind.set(1, tracks);
        }
        return cuts;
    }

    private boolean follows(int track, long time, long decodeTime, boolean keyframe) {
        boolean cuts = behind.get(track)
                && (cutAtKeyframe ? keyframe && time >= cutTime - TOLERANCE : decodeTime >= cutDecodeTime - TOLERANCE);
        if (cuts) {
            behind.clear(track);
        }
        return cuts;
    }

    @Override
    public void end() {
        catchUp();
    }

    private void catchUp() {
        for (int track = behind.nextSetBit(0); track >= 0; track = behind.nextSetBit(track)) {
            behind.clear(track);
            forceCut.accept(track);
        }
    }
}
