package io.camelmedia.app.internal.cli;

import java.util.logging.LogManager;

/** Java's own manager drops every handler as the process begins to exit, and with them what goes wrong while the routes stop. */
public final class ShutdownSafeLogManager extends LogManager {
    @Override
    public void reset() {}
}
