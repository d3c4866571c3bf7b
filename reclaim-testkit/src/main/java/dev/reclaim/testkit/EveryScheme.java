package dev.reclaim.testkit;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Marks a test in a subclass of {@link SchemeSuite} that runs once for each scheme, which it takes
 * as its one parameter, a {@link dev.reclaim.spi.Scheme}.
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest(name = "{displayName} {0}")
@MethodSource("namedSchemes")
public @interface EveryScheme {}
