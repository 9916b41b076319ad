/** Text that people write and read: their files, and our errors. */
@NullMarked
package io.camelmedia.app.internal.text;

import org.jspecify.annotations.NullMarked;
