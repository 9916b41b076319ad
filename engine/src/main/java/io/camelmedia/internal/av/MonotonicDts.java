package io.camelmedia.internal.av;

import io.camelmedia.internal.base.Time;

/** Keeps one track's decoding times strictly rising, as muxers demand, where damage or rounding would not. */
public final class MonotonicDts {
    private long last = Time.NONE;

    /** Takes a packet in the muxer's time base. */
    public void enforce(Packet packet) {
        long dts = Math.max(Math.min(packet.dts(), packet.pts()), last + 1);
        packet.setTimes(Math.max(packet.pts(), dts), dts);
        last = dts;
    }
}
