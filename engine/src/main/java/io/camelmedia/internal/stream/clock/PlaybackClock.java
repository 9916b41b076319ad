package io.camelmedia.internal.stream.clock;

/** Maps recorded times to played ones at a speed that changes. The map only ever rises, so reordered frames keep their order. */
public final class PlaybackClock {
    private LinearMapping before;
    private LinearMapping now;

    private record LinearMapping(long from, long played, double speed) {
        long map(long time) {
            return played + Math.round((time - from) / speed);
        }
    }

    /** Begins with a recorded time that is played at another. */
    public PlaybackClock(long from, long played, double speed) {
        now = new LinearMapping(from, played, speed);
        before = now;
    }

    public long map(long time) {
        return (time >= now.from ? now : before).map(time);
    }

    public double speed() {
        return now.speed;
    }

    /**
     * Changes the speed from the latest time that has been mapped, unless an earlier change is still being passed.
     *
     * @param earliest no time before this will be mapped any more
     */
    public void change(double speed, long earliest, long latest) {
        if (speed != now.speed && earliest >= now.from) {
            before = now;
            now = new LinearMapping(latest, before.map(latest), speed);
        }
    }
}
