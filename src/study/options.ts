import type { RunOptions } from '../base/run.js';
import type { GenerateNetworkOptions } from '../generators/options.js';
import type { AlgorithmName, MapOptions } from '../mapping/options.js';
import type { NetworkInput } from '../network/network.js';

/** A table of Lin's dissertation. */
export type StudyTable = '4.1' | '5.2' | '5.3' | '5.4';

/** Any options of `map`, but for those that the study sets for each run. */
export interface StudyAlgorithm extends Omit<MapOptions, keyof RunOptions> {
  /** Its name in the results. Default: its options, spelt out. */
  label?: string;
}

/** Options of {@link studySync}. Give `table` or `instances`. */
export interface StudyOptions extends RunOptions {
  /** Takes the instances from this table, and the defaults of the other options too. */
  table?: StudyTable;
  /** Networks, or options of {@link crosslayer!generateNetwork} from which each seed makes another network. */
  instances?: readonly (NetworkInput | Omit<GenerateNetworkOptions, 'seed'>)[];
  /** What to run on each instance. Default: `auto`. */
  algorithms?: readonly (AlgorithmName | StudyAlgorithm)[];
  /** How many seeds to run, counting up from `seed`. Default 1. */
  seeds?: number;
  /** The numbers of failures for which to measure the share of scenarios survived. Default `[1]`. */
  scenarioSizes?: readonly number[];
  /** Estimates each share from this many scenarios. Default: count them all. */
  samples?: number;
}
