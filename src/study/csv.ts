import { checkChoice } from '../base/options.js';
import { toCsv, type Cell } from '../formats/csv-text.js';
import { measuredSizes } from './aggregate.js';
import type { Study } from './study.js';

const STATUSES = ['survivable', 'infeasible', 'unknown', 'refused'] as const;

/**
 * A study as CSV, with a row for each cell or for each run.
 *
 * @example
 * ```ts
 * console.log(studyToCsv(studySync({ table: '5.2', seeds: 1 }), 'runs'));
 * ```
 */
export function studyToCsv(study: Study, rows: 'cells' | 'runs' = 'cells'): string {
  return toCsv(checkChoice('rows', rows, ['cells', 'runs']) === 'cells' ? cellRows(study) : runRows(study));
}

function cellRows({ cells }: Study): Cell[][] {
  const sizes = measuredSizes(cells);
  const measures = ['length', 'added', ...sizes.map((size) => `survived_${size}`)];
  return [
    ['instance', 'algorithm', 'runs', ...STATUSES, ...measures.flatMap((name) => [name, `${name}_se`])],
    ...cells.map(({ instance, algorithm, runs, statuses, length, added, survived }) => {
      const judged = Object.keys(statuses).length > 0;
      const counts = STATUSES.map((status) => (judged ? (statuses[status] ?? 0) : undefined));
      const means = [length, added, ...sizes.map((size) => survived[size])];
      return [instance, algorithm, runs, ...counts, ...means.flatMap((each) => [each?.mean, each?.standardError])];
    }),
  ];
}

function runRows({ runs }: Study): Cell[][] {
  const sizes = measuredSizes(runs);
  const keys = ['instance', 'algorithm', 'seed', 'status', 'length', 'added'] as const;
  return [
    [...keys, ...sizes.map((size) => `survived_${size}`), 'reason'],
    ...runs.map((run) => [...keys.map((key) => run[key]), ...sizes.map((size) => run.survived[size]), run.reason]),
  ];
}
