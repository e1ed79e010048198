/**
 * From coins to a checked plan: eligibility, stages, pricing and limits. Each step returns a new
 * value. Uses the model, the algorithms and their search machinery, the settings, the mempool and
 * the root package's enums, and no wallet type.
 */
package dev.coinpicker.internal.planning;
