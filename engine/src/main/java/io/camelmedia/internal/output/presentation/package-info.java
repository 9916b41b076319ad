/** The model that every manifest is written from. */
@NullMarked
package io.camelmedia.internal.output.presentation;

import org.jspecify.annotations.NullMarked;
