// What the commands say of loss, and of what to run next.
import type { Command } from 'commander';
import { type FatalAlone, type Loss } from '../analysis/loss/loss.js';
import { fatalSentence, lossSentences, nextSteps, type Outlook } from '../analysis/loss/wording.js';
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

export function nextLines(outlook: Outlook): string[] {
  const steps = nextSteps(outlook).map(([command, use]) => [`crosslayer ${command}`, use]);
  return steps.length > 0 ? ['Run next, with the same input and test:', ...table(steps, 2)] : [];
}
