/** SRT's part in consumers and producers: its ports, refusal codes and events. The sessions are the engine's. */
@NullMarked
package io.camelmedia.srt.internal;

import org.jspecify.annotations.NullMarked;
