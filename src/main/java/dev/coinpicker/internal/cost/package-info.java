/**
 * The estimates by which {@code auto} ranks selections. No amount that is paid comes from here.
 * Uses the model and the search machinery.
 */
package dev.coinpicker.internal.cost;
