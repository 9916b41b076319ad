/** Measures the components against peers, in the same run and on the same inputs. {@code benchmarks/run} starts it. */
@NullMarked
package io.camelmedia.benchmarks;

import org.jspecify.annotations.NullMarked;
