import { CrosslayerError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { range } from '../base/lists.js';
import { checkChoice, checkInteger, checkOptionNames, optionError, refuseOption } from '../base/options.js';
import { RUN_OPTIONS } from '../base/run.js';
import { formatNumber } from '../base/text.js';
import type { WarningOptions } from '../base/warnings.js';
import type { GenerateNetworkOptions } from '../generators/options.js';
import { withLogicalLayer, type NetworkInput } from '../network/network.js';
import type { StudyAlgorithm, StudyOptions, StudyTable } from './options.js';
import { TABLES, type Design, type Source, type Subject } from './tables.js';

/** One algorithm on one instance with one seed. It is plain data, so any thread or machine can run it. */
export interface StudyTask {
  readonly instance: string;
  readonly algorithm: string;
  readonly seed: number;
  readonly source: Source;
  readonly options: Omit<StudyAlgorithm, 'label'>;
  readonly scenarioSizes: readonly number[];
  readonly samples?: number;
  readonly unjudged?: boolean;
}

const MOST_TASKS = 1_000_000;

/** The tasks, by instance, then seed, then algorithm. */
export function studyTasks(options: StudyOptions): StudyTask[] {
  checkOptionNames(options, [...RUN_OPTIONS, 'table', 'instances', 'algorithms', 'seeds', 'scenarioSizes', 'samples']);
  const design = designOf(options);
  const algorithms = options.algorithms
    ? listOption('algorithms', options.algorithms).map(readAlgorithm)
    : design.algorithms;
  const seeds = checkInteger('seeds', options.seeds ?? design.seeds, 1);
  const firstSeed = checkInteger('seed', options.seed ?? 1, 0);
  const samples = options.samples === undefined ? design.samples : checkInteger('samples', options.samples, 1);
  const sizes = options.scenarioSizes && [...new Set(listOption('scenarioSizes', options.scenarioSizes))];
  for (const size of sizes ?? []) checkInteger('scenarioSizes', size, 1, LIMITS.failures);
  if (design.subjects.length * seeds * algorithms.length > MOST_TASKS) {
    throw new CrosslayerError('LIMIT', `A study has at most ${formatNumber(MOST_TASKS)} runs. Split it by seeds.`);
  }

  const names = distinct(design.subjects.map(({ name }) => name));
  const labels = distinct(algorithms.map(({ label, ...rest }) => label ?? spell(rest, 'algorithm', 'auto')));
  const settings = algorithms.map((algorithm) => ({ ...algorithm, label: undefined }));
  return design.subjects.flatMap(({ source, scenarioSizes, failures }, subject) =>
    range(seeds).flatMap((offset) =>
      settings.map((own, at) => ({
        instance: names[subject],
        algorithm: labels[at],
        seed: firstSeed + offset,
        source,
        options: { failures, ...own },
        scenarioSizes: sizes ?? scenarioSizes,
        samples,
        unjudged: design.unjudged && !options.algorithms,
      })),
    ),
  );
}

function designOf({ table, instances, onWarning }: StudyOptions): Design {
  if ((table === undefined) === (instances === undefined)) {
    const cure = 'Give either a table (--table), or instances (files or --generate).';
    refuseOption('A study needs one source of networks', cure);
  }
  if (instances === undefined) return TABLES[checkChoice('table', table, Object.keys(TABLES) as StudyTable[])]();
  const subjects = listOption('instances', instances).map((instance, at) => readInstance(instance, at, { onWarning }));
  return { subjects, algorithms: [{}], seeds: 1 };
}

function listOption<Item>(name: string, list: readonly Item[]): readonly Item[] {
  const given: unknown = list;
  if (Array.isArray(given) && list.length > 0) return list;
  throw optionError(name, 'a list that is not empty', list);
}

function readInstance(instance: NetworkInput | GenerateNetworkOptions, at: number, warnings: WarningOptions): Subject {
  if (typeof instance === 'object' && instance !== null && 'plant' in instance && !('physical' in instance)) {
    refuseRunOptions('instances', instance);
    const generate = { layer: 'near', ...instance } as const;
    return { name: spell(instance, 'plant'), source: { generate }, scenarioSizes: [1] };
  }
  const { document } = withLogicalLayer(instance, warnings);
  return { name: document.name ?? `network ${at + 1}`, source: { document }, scenarioSizes: [1] };
}

function readAlgorithm(algorithm: NonNullable<StudyOptions['algorithms']>[number]): StudyAlgorithm {
  if (typeof algorithm === 'string') return { algorithm };
  if (typeof algorithm !== 'object' || algorithm === null) {
    throw optionError('each of algorithms', 'a name or options of map', algorithm);
  }
  if (algorithm.label !== undefined && typeof algorithm.label !== 'string')
    throw optionError('label', 'text', algorithm.label);
  refuseRunOptions('algorithms', algorithm);
  return algorithm;
}

function refuseRunOptions(place: string, options: object): void {
  const name = RUN_OPTIONS.find((option) => option in options);
  if (name) refuseOption(`${place}: ${name} belongs to the whole study`, 'Give it there.');
}

/** "gen-smart variant=a1 augment". */
function spell(options: object, main: string, fallback?: string): string {
  const { [main]: first = fallback, ...rest } = options as Record<string, unknown>;
  const given = Object.entries(rest).filter(([, value]) => value !== undefined);
  return [first, ...given.map(([key, value]) => (value === true ? key : `${key}=${String(value)}`))].join(' ');
}

/** Results are grouped by name, so a repeated name gets a number. */
function distinct(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let free = name;
    for (let copy = 2; taken.has(free); copy++) free = `${name} (${copy})`;
    taken.add(free);
    return free;
  });
}
