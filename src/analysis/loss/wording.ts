import { formatNumber, plural } from '../../base/text.js';
import { avoidable, type FatalAlone, type Loss } from './loss.js';

/** "12 router pairs". */
export function pairWords(pairs: number): string {
  return plural(pairs, 'router pair');
}

/** "12 router pairs, 5 of them avoidable". */
export function lossWords(loss: Loss): string {
  const pairs = pairWords(loss.total);
  if (avoidable(loss) === 0) return `${pairs}, forced by the plant`;
  return loss.plant === 0 ? `${pairs}, all avoidable` : `${pairs}, ${formatNumber(avoidable(loss))} avoidable`;
}

/** How bad it is, and how much of that is avoidable, in two sentences. */
export function lossSentences(loss: Loss): [string, string] {
  const { total, plant } = loss;
  const share = Math.min(99, Math.max(1, Math.round((100 * avoidable(loss)) / total)));
  const split =
    plant === 0
      ? 'All of it is avoidable: the plant forces none.'
      : plant === total
        ? 'None of it is avoidable: the plant forces it all, as no fiber path is left.'
        : `Routes or links could avoid ${formatNumber(avoidable(loss))} (${share}%); the plant forces the other ${formatNumber(plant)}.`;
  return [`Loss: ${pairWords(total)} cut apart, summed over all single failures.`, split];
}

/** "9 single failures are fatal: 5 with avoidable loss, and 4 that only new fiber can mend." */
export function fatalSentence({ forced, avoidable: mendable }: FatalAlone): string {
  const fatal = `${plural(forced + mendable, 'single failure is', 'single failures are')} fatal`;
  if (forced === 0 || mendable === 0) return `${fatal}.`;
  return `${fatal}: ${formatNumber(mendable)} with avoidable loss, and ${formatNumber(forced)} that only new fiber can mend.`;
}

export interface Outlook {
  /** Summed over the single risks, and then of any scenarios that are known to be fatal. */
  readonly losses: readonly (Loss | undefined)[];
  readonly avoidableOnly?: boolean;
  /** Whether `map` has had its turn at these routes, and whether it could add links. */
  readonly mapped?: boolean;
  readonly augmented?: boolean;
  /** Whether it could protect links. */
  readonly protecting?: boolean;
}

/** Commands, each with what it does. */
export function nextSteps({ losses, avoidableOnly, mapped, augmented, protecting }: Outlook): string[][] {
  const forced = losses.some((loss) => loss && loss.plant > 0);
  const mendable = losses.some((loss) => loss && avoidable(loss) > 0);
  const steps = [
    losses[0] !== undefined && avoidable(losses[0]) > 0 && !mapped && ['map', 'reroutes the links for the least loss'],
    mendable &&
      !forced &&
      !augmented && [`map${avoidableOnly ? ' --avoidable-only' : ''} --augment`, 'adds the fewest links that help'],
    mendable && !forced && !avoidableOnly && !protecting && ['map --protect', 'gives the fewest links a backup route'],
    mendable &&
      forced &&
      !(avoidableOnly && augmented) && [
        'map --avoidable-only --augment',
        'adds the fewest links that end all avoidable loss',
      ],
    forced &&
      !mendable &&
      !avoidableOnly && [`${mapped ? 'map' : 'verify'} --avoidable-only`, 'passes if the plant forces all the loss'],
    forced && ['upgrade', 'finds the cheapest new fibers that end the plant loss'],
  ];
  return steps.filter((step) => step !== false);
}
