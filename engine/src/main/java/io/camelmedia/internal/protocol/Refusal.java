package io.camelmedia.internal.protocol;

import java.io.IOException;

/** Why a peer is turned away, in words that quote nothing that it sent. */
public final class Refusal extends IOException {
    public static final String BUSY = "the listener has a publisher already, and takes one at a time";
    public static final String WRONG_LOGIN = "its user or password is not the one in url";
    public static final String NO_LOGIN = "it gave no user and password, which url asks for";
    public static final String READER = "it did not ask to publish, and the listener serves no readers";

    private static final long serialVersionUID = 1L;

    public Refusal(String why) {
        super(why);
    }
}
