package io.camelmedia.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.internal.av.NativeObject;
import io.camelmedia.internal.av.Natives;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Loads FFmpeg for a test that has no Camel context, and fails the test if it leaves a native object open. */
public final class NoNativeLeaks implements BeforeEachCallback, AfterEachCallback {
    private long open;

    @Override
    public void beforeEach(ExtensionContext context) {
        Natives.load();
        open = NativeObject.openCount();
    }

    @Override
    public void afterEach(ExtensionContext context) {
        assertThat(NativeObject.openCount()).as("open native objects").isEqualTo(open);
    }
}
