package dev.coinpicker.examples.simulator;

/**
 * One line of a table, before it is played.
 *
 * @param batch how many payments are joined in one transaction
 */
record Trial(Scenario scenario, Entrant entrant, int batch) {}
