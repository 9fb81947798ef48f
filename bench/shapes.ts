// Whether any command's time grows faster than its job, on stars, wheels, rings, chains and bundles.
import { fileURLToPath } from 'node:url';
import { range, sum } from '../src/base/lists.js';
import { isObject } from '../src/base/values.js';
import { CrosslayerError, mapSync } from '../src/index.js';
import { COMMANDS, type Inputs } from './support/commands.js';
import { printTable, timeOnce } from './support/measure.js';
import { shaped, SHAPES, type ShapeName } from './support/shapes.js';

const [SMALL, LARGE] = [1000, 10_000];
const TIME_LIMIT = 1;
const MOST_RATIO = 15;
const MOST_OVERRUN = 2;
const ROUNDS = 2;

interface Outcome {
  readonly seconds: number;
  readonly end: 'done' | 'stopped' | 'PRECONDITION' | 'LIMIT';
}

function inputsOf(shape: ShapeName, size: number): Inputs {
  const bare = shaped(shape, size);
  const shortest = mapSync(bare, { algorithm: 'shortest-path', onWarning: () => undefined });
  return { bare, routed: shortest };
}

function runOnce(command: string, inputs: Inputs): Outcome {
  const { seconds, result: end } = timeOnce((): Outcome['end'] => {
    try {
      const answer = COMMANDS[command](inputs, { timeLimit: TIME_LIMIT, onWarning: () => undefined });
      return isObject(answer) && isObject(answer.result) && answer.result.stopped ? 'stopped' : 'done';
    } catch (error) {
      const code = error instanceof CrosslayerError ? error.code : undefined;
      if (code === 'TIME_LIMIT') return 'stopped';
      if (code === 'LIMIT' || code === 'PRECONDITION') return code;
      throw error;
    }
  });
  // A report leaves out what it has no time for, and has no `stopped`.
  return { seconds, end: end === 'done' && command === 'report' && seconds > TIME_LIMIT ? 'stopped' : end };
}

/**
 * The quickest of a few rounds, since warming up can double a short run. A round of the small size has ten runs, so that
 * it meets its share of garbage collection and of other processes. A slow run needs no second.
 */
function measure(command: string, inputs: Inputs, runs: number): Outcome {
  const first = runOnce(command, inputs);
  if (first.end !== 'done' || first.seconds * runs > TIME_LIMIT) return first;
  const round = (): number => sum(range(runs).map(() => runOnce(command, inputs).seconds)) / runs;
  return { ...first, seconds: Math.min(...range(ROUNDS).map(round)) };
}

function cellOf(command: string, small: Inputs, large: Inputs): string {
  const { seconds, end } = measure(command, large, 1);
  const overrun = Math.max(0, seconds - TIME_LIMIT);
  if (end === 'stopped') return `+${overrun.toFixed(1)} s${overrun > MOST_OVERRUN ? ' !' : ''}`;
  const before = measure(command, small, LARGE / SMALL);
  if (end !== 'done') return end === 'PRECONDITION' && before.end === end ? '-' : 'refused !';
  const ratio = seconds / before.seconds;
  return `${ratio.toFixed(1)} x${ratio <= MOST_RATIO ? '' : overrun > MOST_OVERRUN ? ' !' : ' *'}`;
}

/** `shapes` and `commands` are patterns that choose some. */
export function benchShapes(shapes = '', commands = ''): void {
  const chosen = SHAPES.filter((shape) => new RegExp(shapes).test(shape));
  const names = Object.keys(COMMANDS).filter((command) => new RegExp(commands).test(command));
  const columns = chosen.map((shape) => {
    const [small, large] = [inputsOf(shape, SMALL), inputsOf(shape, LARGE)];
    return names.map((command) => cellOf(command, small, large));
  });
  const rows = names.map((command, at) => [command, ...columns.map((cells) => cells[at])]);
  const title = `Time at size ${LARGE} over that at ${SMALL} (x), or else seconds past a time limit of ${TIME_LIMIT} s (+)`;
  printTable(title, [['command', ...chosen], ...rows]);
  console.log(
    `* over ${MOST_RATIO} times, though within the limit; ! over ${MOST_OVERRUN} s late, or refused for its size`,
  );
  console.log('- impossible at any size, as are trees for routes that one cut splits');
}

if (process.argv[1] === fileURLToPath(import.meta.url)) benchShapes(process.argv[2], process.argv[3]);
