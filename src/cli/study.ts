import type { Command } from 'commander';
import { CrosslayerError } from '../base/errors.js';
import { writeWhole } from '../base/files.js';
import { formatNumber, percent, plural } from '../base/text.js';
import { loadNetwork } from '../formats/load.js';
import { studyOnPool } from '../runtime/study.js';
import { measuredSizes } from '../study/aggregate.js';
import { studyToCsv } from '../study/csv.js';
import type { StudyOptions } from '../study/options.js';
import type { Study } from '../study/study.js';
import { number, numbers, withOutputFlags, withRunFlags, type OutputFlags } from './flags.js';
import { idList, linkChoice } from './map-smart.js';
import { emit, EXIT, table, warn } from './output.js';
import { onQueue, withQueueFlags, type QueueFlags } from './queue.js';
import { attended } from './runner.js';

interface StudyFlags extends OutputFlags, QueueFlags, Omit<StudyOptions, 'instances' | 'algorithms'> {
  generate?: object[];
  algorithm?: object[];
  csv?: string;
  runsCsv?: string;
}

const NOTE = `
A spec is names with commas, then options of generateNetwork or map: key=value, or a key alone for true.`;

/** Reads `'smart,circuit-smart augment failures=2'` as one set of options for each name, which goes under `key`. */
function specs(key: string): (text: string, earlier?: object[]) => object[] {
  return (text, earlier = []) => {
    const [names, ...words] = text.trim().split(/\s+/);
    const options = Object.fromEntries(words.map(setting));
    return [...earlier, ...names.split(',').map((name) => ({ [key]: name, ...options }))];
  };
}

function setting(word: string): [string, unknown] {
  const [flag, ...rest] = word.replace(/^--/, '').split('=');
  const key = flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  const text = rest.length > 0 ? rest.join('=') : 'true';
  if (key === 'label') return [key, text];
  // Ids may look like numbers, so these are read as the flags of map are.
  if (key === 'tree' || key === 'routerOrder') return [key, idList(text)];
  if (key === 'chords' || key === 'branches') return [key, linkChoice(text)];
  try {
    return [key, JSON.parse(/^[\d.]+(,[\d.]+)+$/.test(text) ? `[${text}]` : text)];
  } catch {
    return [key, text.includes(',') ? idList(text) : text];
  }
}

export function addStudy(program: Command): void {
  const command = program
    .command('study')
    .description("compare algorithms over networks and seeds, or rerun a table of Lin's dissertation")
    .argument('[files...]', 'networks with an IP layer')
    .option('--table <number>', '4.1, 5.2, 5.3 or 5.4')
    .option('--generate <spec>', 'a network for each seed; may be repeated', specs('plant'))
    .option('--algorithm <spec>', "may be repeated (default: auto, or the table's)", specs('algorithm'))
    .option('--seeds <n>', "how many seeds, counting up from --seed (default: 1, or the table's)", number)
    .option('--scenario-sizes <list>', "numbers of failures to measure (default: 1, or the table's)", numbers)
    .option('--samples <n>', 'estimate from this many scenarios, and do not count', number)
    .option('--csv <file>', 'write the means as CSV')
    .option('--runs-csv <file>', 'write every run as CSV')
    .addHelpText('after', NOTE);
  withOutputFlags(withQueueFlags(withRunFlags(command))).action(study);
}

async function study(
  files: string[],
  { json, output, csv, runsCsv, generate = [], algorithm, redis, queue, ...rest }: StudyFlags,
): Promise<void> {
  const instances = [...files.map(readInstance), ...generate];
  const options = {
    ...rest,
    instances: instances.length > 0 ? instances : undefined,
    algorithms: algorithm,
  } as StudyOptions;
  const result = await (redis === undefined
    ? attended((interrupt, onProgress) => studyOnPool({ ...options, onProgress }, interrupt))
    : onQueue(({ studyOnQueue }, run) => studyOnQueue({ ...options, redis, queue, ...run })));
  if (csv !== undefined) writeWhole(csv, studyToCsv(result));
  if (runsCsv !== undefined) writeWhole(runsCsv, studyToCsv(result, 'runs'));
  const written = [csv, runsCsv].flatMap((file) => (file === undefined ? [] : [`Wrote ${file}.`]));
  emit(result, { json, output }, () => [...summary(result), ...written]);
  if (result.stopped) process.exitCode = EXIT.unknown;
}

function readInstance(file: string): object {
  const document = loadNetwork(file, { onWarning: warn });
  if (document.logical?.links.length || document.logical?.nodes?.length) return { ...document, name: file };
  const cure = 'Add one with convert --logical, or with generate layer.';
  throw new CrosslayerError('INVALID_INPUT', `${file}: the network has no IP layer. ${cure}`);
}

function summary({ cells, runs, stopped }: Study): string[] {
  const sizes = measuredSizes(cells);
  const header = ['instance', 'algorithm', 'runs', 'survivable', 'length', 'added'];
  const rows = cells.map(({ instance, algorithm, runs: count, statuses, length, added, survived }) => [
    instance,
    algorithm,
    formatNumber(count),
    Object.keys(statuses).length > 0 ? formatNumber(statuses.survivable ?? 0) : '-',
    ...[length, added].map((each) => (each ? formatNumber(each.mean) : '-')),
    ...sizes.map((size) => (survived[size] ? percent(survived[size].mean) : '-')),
  ]);
  const refused = runs.filter(({ status }) => status === 'refused');
  return [
    `Means over ${plural(runs.length, 'run')}. Percentages are the share of scenarios survived.`,
    ...table([[...header, ...sizes.map((size) => plural(size, 'failure'))], ...rows], 2),
    ...refused.slice(0, 1).map(({ instance, reason }) => {
      return `Refused ${plural(refused.length, 'run')}, the first on ${instance}: ${reason}`;
    }),
    ...(stopped ? ['Stopped early, so some runs are missing.'] : []),
  ];
}
