/** Long work on Kafka messages: holding a partition meanwhile, counting tries, and the JSON of jobs and events. */
@NullMarked
package io.camelmedia.app.internal.queue;

import org.jspecify.annotations.NullMarked;
