/** One job as tasks for workers, and their results. It may use every other group, and none uses it. */
@NullMarked
package io.camelmedia.internal.fleet;

import org.jspecify.annotations.NullMarked;
