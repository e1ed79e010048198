package dev.coinpicker.examples.simulator;

import java.util.List;

/**
 * All that was played on one workload.
 *
 * @param results of the algorithms that the user asked for
 * @param trials of what the report's answer needs besides: stock bitcoinj and other settings
 */
record Comparison(Workload workload, List<Result> results, List<Result> trials) {}
