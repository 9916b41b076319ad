package io.camelmedia.srt;

import io.camelmedia.ffmpeg.internal.transport.TransportOptions;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.srt.internal.socket.SocketOption;
import io.camelmedia.srt.internal.socket.SocketOptions;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongBiFunction;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** libsrt's socket options, under its own names. One that is not set has libsrt's default. */
@UriParams
public class SrtSocketOptions extends TransportOptions {
    /** Nobody means twenty seconds by a bare number, and in microseconds it is the least that anyone uses. */
    private static final long LIKELY_MICROSECONDS = 20_000;

    private static final int UDP_HEADERS = 28;

    /** Those of IP, UDP and SRT. */
    private static final int IPV4_HEADERS = 44;

    private static final int IPV6_HEADERS = 64;
    private static final int USUAL_WINDOW = 25_600;

    @UriParam(
            description =
                    "How long packets have to be sent again, in milliseconds or with a unit. Make it four times the round trip or more. It is 120ms unless a side asks for more.")
    private @Nullable String latency;

    @UriParam(description = "The latency for what this side receives.")
    private @Nullable String rcvlatency;

    @UriParam(description = "The latency for what this side sends.")
    private @Nullable String peerlatency;

    @UriParam(description = "The most packets that may be unacknowledged.")
    private @Nullable Integer fc;

    @UriParam(description = "The send buffer, in bytes or with a unit.")
    private @Nullable String sndbuf;

    @UriParam(description = "The receive buffer, in bytes or with a unit. Unless fc is set, that is raised to fit it.")
    private @Nullable String rcvbuf;

    @UriParam(
            description = "The stream's rate: bytes per second, or bits with k or M. It makes 0 the default of maxbw.")
    private @Nullable String inputbw;

    @UriParam(
            description =
                    "The percentage over inputbw that is allowed for sending again. It makes 0 the default of maxbw.")
    private @Nullable Integer oheadbw;

    @UriParam(
            description =
                    "The most to send: bytes per second, or bits with k or M. With -1 there is no limit, and with 0 it follows from inputbw.")
    private @Nullable String maxbw;

    @UriParam(description = "The largest IP packet, in bytes.")
    private @Nullable Integer mss;

    @UriParam(description = "The most bytes of the stream in one packet.")
    private @Nullable Integer payloadsize;

    @UriParam(description = "What a caller tells the listener. On a producer it may be a Simple expression.")
    private @Nullable String streamid;

    @UriParam(label = "security", secret = true, description = "Encrypts the stream. It has 10 to 79 characters.")
    private @Nullable String passphrase;

    @UriParam(label = "security", description = "The length of the key in bytes: 16, 24 or 32. It needs a passphrase.")
    private @Nullable Integer pbkeylen;

    @UriParam(
            label = "security",
            defaultValue = "true",
            description = "Whether a peer whose passphrase differs is refused.")
    private @Nullable Boolean enforcedencryption;

    @UriParam(description = "How long one attempt to connect lasts, in milliseconds or with a unit.")
    private @Nullable String conntimeo;

    @UriParam(description = "How long a peer may not answer before it counts as gone, in milliseconds or with a unit.")
    private @Nullable String peeridletimeo;

    @UriParam(description = "Whether a listener takes bonded connections.")
    private @Nullable Boolean groupconnect;

    @UriParam(description = "How long a path of a bonded connection may not answer before a backup is used.")
    private @Nullable String groupminstabletimeo;

    /** Takes the host as it is in the URI. */
    SocketOptions toSocket(String host) {
        int headers = host.contains(":") ? IPV6_HEADERS : IPV4_HEADERS;
        Map<SocketOption, Long> all = new EnumMap<>(SocketOption.class);
        put(all, SocketOption.LATENCY, latency, SrtSocketOptions::latency);
        put(all, SocketOption.RCVLATENCY, rcvlatency, SrtSocketOptions::latency);
        put(all, SocketOption.PEERLATENCY, peerlatency, SrtSocketOptions::latency);
        put(all, SocketOption.FC, fc, within(32, Integer.MAX_VALUE));
        put(all, SocketOption.SNDBUF, sndbuf, SrtSocketOptions::bytes);
        put(all, SocketOption.RCVBUF, rcvbuf, SrtSocketOptions::bytes);
        put(all, SocketOption.INPUTBW, inputbw, SrtSocketOptions::rate);
        put(all, SocketOption.OHEADBW, oheadbw, within(5, 100));
        put(all, SocketOption.MAXBW, maxbw, (name, text) -> text.equals("-1") ? -1 : rate(name, text));
        put(all, SocketOption.MSS, mss, within(188 + headers, 1500));
        put(all, SocketOption.PAYLOADSIZE, payloadsize, within(188, Objects.requireNonNullElse(mss, 1500) - headers));
        put(
                all,
                SocketOption.PBKEYLEN,
                pbkeylen,
                (name, length) ->
                        Long.parseLong(Values.oneOf(name, length.toString(), List.of("0", "16", "24", "32"))));
        put(all, SocketOption.ENFORCEDENCRYPTION, enforcedencryption, (name, on) -> on ? 1 : 0);
        put(all, SocketOption.CONNTIMEO, conntimeo, SrtSocketOptions::millis);
        put(all, SocketOption.PEERIDLETIMEO, peeridletimeo, SrtSocketOptions::millis);
        put(all, SocketOption.GROUPCONNECT, Boolean.TRUE.equals(groupconnect) ? 1 : null, within(1, 1));
        put(all, SocketOption.GROUPMINSTABLETIMEO, groupminstabletimeo, SrtSocketOptions::millis);
        if (mss != null && mss < 1316 + headers) {
            // The usual payload would not fit.
            all.putIfAbsent(SocketOption.PAYLOADSIZE, (long) mss - headers);
        }
        if (inputbw != null || oheadbw != null) {
            // With libsrt's default, neither has any effect.
            all.putIfAbsent(SocketOption.MAXBW, 0L);
        }
        fitWindow(all);
        return new SocketOptions(all, passphrase, streamid);
    }

    /** libsrt cuts the receive buffer down to fc packets, and says nothing. */
    private void fitWindow(Map<SocketOption, Long> all) {
        long packets =
                all.getOrDefault(SocketOption.RCVBUF, 0L) / (Objects.requireNonNullElse(mss, 1500) - UDP_HEADERS);
        if (fc != null && packets > fc) {
            throw Values.invalid(
                    "rcvbuf",
                    String.valueOf(rcvbuf),
                    "it holds at most fc packets; raise fc to " + packets + ", or remove fc");
        }
        if (fc == null && packets > USUAL_WINDOW) {
            all.put(SocketOption.FC, packets);
        }
    }

    private static <T> void put(
            Map<SocketOption, Long> all, SocketOption option, @Nullable T value, ToLongBiFunction<String, T> parser) {
        if (value != null) {
            all.put(option, parser.applyAsLong(option.toString(), value));
        }
    }

    private static ToLongBiFunction<String, Integer> within(int least, int most) {
        return (name, value) -> Values.inRange(name, value, least, most);
    }

    private static boolean bare(String text) {
        return text.strip().matches("\\d{1,12}");
    }

    private static long latency(String name, String text) {
        if (bare(text) && Long.parseLong(text.strip()) >= LIKELY_MICROSECONDS) {
            throw Values.invalid(
                    name,
                    text,
                    "it is milliseconds here, where FFmpeg has microseconds; did you mean " + name + "="
                            + Long.parseLong(text.strip()) / 1000 + "? If not, add the unit ms");
        }
        return millis(name, text, 0, 60 * Time.SECOND);
    }

    private static long millis(String name, String text) {
        return millis(name, text, Time.MILLISECOND, 3600 * Time.SECOND);
    }

    private static long millis(String name, String text, long least, long most) {
        long micros = Values.duration(name, bare(text) ? text.strip() + "ms" : text, least, most);
        if (micros % Time.MILLISECOND != 0) {
            throw Values.invalid(name, text, "SRT counts in whole milliseconds");
        }
        return micros / Time.MILLISECOND;
    }

    private static long bytes(String name, String text) {
        long bytes = bare(text) ? Long.parseLong(text.strip()) : Values.bytes(name, text);
        if (bytes < 48_000 || bytes > 1 << 30) {
            throw Values.invalid(name, text, "it must be 48000 bytes to 1GB");
        }
        return bytes;
    }

    private static long rate(String name, String text) {
        return bare(text) ? Long.parseLong(text.strip()) : Values.bitRate(name, text) / 8;
    }

    public @Nullable String getLatency() {
        return latency;
    }

    public void setLatency(@Nullable String latency) {
        this.latency = latency;
    }

    public @Nullable String getRcvlatency() {
        return rcvlatency;
    }

    public void setRcvlatency(@Nullable String rcvlatency) {
        this.rcvlatency = rcvlatency;
    }

    public @Nullable String getPeerlatency() {
        return peerlatency;
    }

    public void setPeerlatency(@Nullable String peerlatency) {
        this.peerlatency = peerlatency;
    }

    public @Nullable Integer getFc() {
        return fc;
    }

    public void setFc(@Nullable Integer fc) {
        this.fc = fc;
    }

    public @Nullable String getSndbuf() {
        return sndbuf;
    }

    public void setSndbuf(@Nullable String sndbuf) {
        this.sndbuf = sndbuf;
    }

    public @Nullable String getRcvbuf() {
        return rcvbuf;
    }

    public void setRcvbuf(@Nullable String rcvbuf) {
        this.rcvbuf = rcvbuf;
    }

    public @Nullable String getInputbw() {
        return inputbw;
    }

    public void setInputbw(@Nullable String inputbw) {
        this.inputbw = inputbw;
    }

    public @Nullable Integer getOheadbw() {
        return oheadbw;
    }

    public void setOheadbw(@Nullable Integer oheadbw) {
        this.oheadbw = oheadbw;
    }

    public @Nullable String getMaxbw() {
        return maxbw;
    }

    public void setMaxbw(@Nullable String maxbw) {
        this.maxbw = maxbw;
    }

    public @Nullable Integer getMss() {
        return mss;
    }

    public void setMss(@Nullable Integer mss) {
        this.mss = mss;
    }

    public @Nullable Integer getPayloadsize() {
        return payloadsize;
    }

    public void setPayloadsize(@Nullable Integer payloadsize) {
        this.payloadsize = payloadsize;
    }

    public @Nullable String getStreamid() {
        return streamid;
    }

    public void setStreamid(@Nullable String streamid) {
        this.streamid = streamid;
    }

    public @Nullable String getPassphrase() {
        return passphrase;
    }

    public void setPassphrase(@Nullable String passphrase) {
        this.passphrase = passphrase;
    }

    public @Nullable Integer getPbkeylen() {
        return pbkeylen;
    }

    public void setPbkeylen(@Nullable Integer pbkeylen) {
        this.pbkeylen = pbkeylen;
    }

    public @Nullable Boolean getEnforcedencryption() {
        return enforcedencryption;
    }

    public void setEnforcedencryption(@Nullable Boolean enforcedencryption) {
        this.enforcedencryption = enforcedencryption;
    }

    public @Nullable String getConntimeo() {
        return conntimeo;
    }

    public void setConntimeo(@Nullable String conntimeo) {
        this.conntimeo = conntimeo;
    }

    public @Nullable String getPeeridletimeo() {
        return peeridletimeo;
    }

    public void setPeeridletimeo(@Nullable String peeridletimeo) {
        this.peeridletimeo = peeridletimeo;
    }

    public @Nullable Boolean getGroupconnect() {
        return groupconnect;
    }

    public void setGroupconnect(@Nullable Boolean groupconnect) {
        this.groupconnect = groupconnect;
    }

    public @Nullable String getGroupminstabletimeo() {
        return groupminstabletimeo;
    }

    public void setGroupminstabletimeo(@Nullable String groupminstabletimeo) {
        this.groupminstabletimeo = groupminstabletimeo;
    }
}
