/** Text that comes from users or goes to them: option values, names, URLs, JSON and error messages. */
@NullMarked
package io.camelmedia.internal.base.text;

import org.jspecify.annotations.NullMarked;
