// What the commands say of loss, and of what to run next.
import type { Command } from 'commander';
import { avoidable, type FatalAlone, type Loss } from '../analysis/loss/loss.js';
import { fatalSentence, lossSentences } from '../analysis/loss/wording.js';
import { table } from './output.js';

export function withAvoidableOnlyFlag(command: Command): Command {
  return command.option('--avoidable-only', 'count a failure only if it parts routers that fiber still joins');
}

export function plantLimitedLine(threat: string): string {
  return `plant-limited: ${threat} parts only routers that no fiber path joins.`;
}

export function lossLines({ loss, fatalAlone }: { loss?: Loss; fatalAlone?: FatalAlone }): string[] {
  if (!loss || loss.total === 0) return [];
  const [bad, split] = lossSentences(loss);
  return [bad, `  ${split}`, ...(fatalAlone ? [`  ${fatalSentence(fatalAlone)}`] : [])];
}

export interface Outlook {
  /** Of the scenarios that are known to be fatal. */
  readonly losses: readonly (Loss | undefined)[];
  readonly avoidableOnly?: boolean;
  /** Whether `map` has had its turn at these routes, and whether it could add links. */
  readonly mapped?: boolean;
  readonly augmented?: boolean;
}

/** Nothing where the plant forces no loss: the verdict and the conflict then say it all. */
export function nextLines({ losses, avoidableOnly, mapped, augmented }: Outlook): string[] {
  if (!losses.some((loss) => loss && loss.plant > 0)) return [];
  const mendable = losses.some((loss) => loss && avoidable(loss) > 0);
  const steps = [
    mendable && !mapped && ['map', 'reroutes the links for the least loss'],
    mendable &&
      !(avoidableOnly && augmented) && [
        'map --avoidable-only --augment',
        'adds the fewest links that end all avoidable loss',
      ],
    !mendable &&
      !avoidableOnly && [`${mapped ? 'map' : 'verify'} --avoidable-only`, 'passes if the plant forces all the loss'],
    ['upgrade', 'finds the cheapest new fibers that end the plant loss'],
  ].filter((step) => step !== false);
  return [
    'Run next, on the same input:',
    ...table(
      steps.map(([command, use]) => [`crosslayer ${command}`, use]),
      2,
    ),
  ];
}
