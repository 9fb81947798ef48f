import { avoidable } from '../../analysis/loss/loss.js';
import { fatalSentence, lossSentences, nextSteps, type Outlook } from '../../analysis/loss/wording.js';
import type { Findings } from '../findings.js';
import { markup, type Markup } from '../html.js';

/** How bad it is, how much of that is avoidable, and what to run next. */
export function lossPart({ singles, audit, saved }: Findings): Markup {
  const losses = [singles?.loss, ...(audit?.fatal.map(({ loss }) => loss) ?? [])];
  return markup`${singles && figures(singles)}${next({ losses, ...saved })}`;
}

function figures({ loss, fatalAlone }: NonNullable<Findings['singles']>): Markup {
  const [bad, split] = lossSentences(loss);
  const shown = avoidable(loss) > 0 ? markup`<b>${split}</b>` : split;
  return markup`<p id="loss"><b>${bad}</b> ${shown} ${fatalSentence(fatalAlone)}</p>\n`;
}

function next(outlook: Outlook): Markup | undefined {
  const steps = nextSteps(outlook).map(([command, use]) => markup` <code>crosslayer ${command}</code> ${use}.`);
  return steps.length > 0 ? markup`<p id="next"><b>Run next:</b>${steps}</p>` : undefined;
}
