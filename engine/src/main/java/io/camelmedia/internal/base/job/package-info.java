/** The threads of one job, the queues between them, and how they all stop. It does not know what the threads do. */
@NullMarked
package io.camelmedia.internal.base.job;

import org.jspecify.annotations.NullMarked;
