package io.camelmedia.srt.internal.socket;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;

/** Asks libsrt for the values that a socket has. */
public final class HeldOptions {
    private HeldOptions() {}

    public static List<Long> of(SocketOptions options, int... codes) {
        try {
            int socket = options.newSocket();
            try {
                return IntStream.of(codes).mapToObj(code -> get(socket, code)).toList();
            } finally {
                Libsrt.api().close(socket);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static long get(int socket, int code) {
        int[] halves = new int[2];
        assertThat(Libsrt.api().getsockflag(socket, code, halves, new int[] {Long.BYTES}))
                .as("option %d", code)
                .isZero();
        return (long) halves[1] << 32 | Integer.toUnsignedLong(halves[0]);
    }
}
