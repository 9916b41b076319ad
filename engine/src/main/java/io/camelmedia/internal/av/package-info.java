/**
 * FFmpeg behind small Java classes: the only code that touches JavaCPP. Each native object has one owner, is used by
 * one thread at a time, and is counted until it is closed. It may use {@code base}, and starts no Java thread.
 */
@NullMarked
package io.camelmedia.internal.av;

import org.jspecify.annotations.NullMarked;
