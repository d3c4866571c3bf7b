/**
 * The {@code java.util.concurrent} views of the maps, made by {@link
 * dev.reclaim.structures.view.Views}. Read {@code MapView} first.
 *
 * <p>The views are written once, over a {@code Store}: the few operations that they need, with keys
 * and values as objects. {@code LongStore} boxes a map of {@code long}s, and {@code ByteStore} puts
 * codecs in front of a byte map.
 */
@NullMarked
package dev.reclaim.structures.view;

import org.jspecify.annotations.NullMarked;
