/**
 * What routes and Java code see: the message body, results and exceptions. All of it is a compatibility promise,
 * and it uses nothing but the JDK.
 */
@NullMarked
package io.camelmedia.api;

import org.jspecify.annotations.NullMarked;
