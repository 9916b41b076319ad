package io.camelmedia.internal.stream.transport;

import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import java.io.IOException;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Reads one stream from one peer at a time, and dials again after each break. */
public final class DialingConnector<C extends Connection> extends SessionConnector<C> {
    private final Dialer<C> dialer;
    private final Sessions<C> sessions;
    private final String name;
    private final Resources owned;
    private volatile Map<String, Object> headers = Map.of();

    /** Takes over the dialer, and the resources that it and the sessions need. */
    public DialingConnector(
            Dialer<C> dialer, Sessions<C> sessions, String name, Limits limits, long timeout, Resources owned) {
        super(limits, timeout);
        this.dialer = dialer;
        this.sessions = sessions;
        this.name = name;
        this.owned = owned;
        owned.own(dialer::close);
    }

    @Override
    protected Session<C> next(Job job, BooleanSupplier interrupted) throws IOException {
        C connection = dialer.dial(interrupted);
        headers = connection.headers();
        return sessions.open(connection, name);
    }

    /** Returns those of the latest connection. */
    public Map<String, Object> headers() {
        return headers;
    }

    @Override
    public boolean listens() {
        return dialer.listens();
    }

    @Override
    public void close() {
        owned.close();
    }
}
