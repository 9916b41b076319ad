package io.camelmedia.srt.api;

/**
 * One connection's statistics from libsrt. Counts are since it began.
 *
 * @param bandwidth the estimated capacity of the path, in bits per second
 * @param lostPackets those that went missing on the way, most of which are then sent again
 * @param droppedPackets those that were given up as too late, and are missing from the stream
 */
public record SrtStatistics(
        double rttMillis,
        long bandwidth,
        long bytes,
        long lostPackets,
        long retransmittedPackets,
        long droppedPackets,
        int sendBufferMillis,
        int receiveBufferMillis,
        int latencyMillis) {}
