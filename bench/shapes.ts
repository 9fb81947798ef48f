// Whether any command's time grows faster than its job, on stars, wheels, rings, chains and bundles.
import { fileURLToPath } from 'node:url';
import { CrosslayerError, mapSync } from '../src/index.js';
import { COMMANDS, type Inputs } from './support/commands.js';
import { printTable, timeOnce } from './support/measure.js';
import { shaped, SHAPES, type ShapeName } from './support/shapes.js';

const [SMALL, LARGE] = [1000, 10_000];
const TIME_LIMIT = 1;
const MOST_RATIO = 15;
const MOST_OVERRUN = 2;

interface Outcome {
  readonly seconds: number;
  readonly refused: boolean;
}

function inputsOf(shape: ShapeName, size: number): Inputs {
  const bare = shaped(shape, size);
  const shortest = mapSync(bare, { algorithm: 'shortest-path', onWarning: () => undefined });
  return { bare, routed: shortest };
}

function measure(command: string, inputs: Inputs): Outcome {
  const { seconds, result: refused } = timeOnce(() => {
    try {
      COMMANDS[command](inputs, { timeLimit: TIME_LIMIT, onWarning: () => undefined });
      return false;
    } catch (error) {
      if (error instanceof CrosslayerError && error.code === 'TIME_LIMIT') return false;
      if (error instanceof CrosslayerError && ['LIMIT', 'PRECONDITION'].includes(error.code)) return true;
      throw error;
    }
  });
  return { seconds, refused };
}

function cellOf(command: string, small: Inputs, large: Inputs): string {
  const { seconds, refused } = measure(command, large);
  const overrun = seconds - TIME_LIMIT;
  // A conversion has no time limit.
  if (overrun >= 0 && command !== 'convert') return `+${overrun.toFixed(1)} s${overrun > MOST_OVERRUN ? ' !' : ''}`;
  if (refused) return 'refused';
  const ratio = seconds / measure(command, small).seconds;
  return `${ratio.toFixed(1)} x${ratio > MOST_RATIO ? ' *' : ''}`;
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
  console.log(`* over ${MOST_RATIO} times, though within the limit; ! over ${MOST_OVERRUN} s late`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) benchShapes(process.argv[2], process.argv[3]);
