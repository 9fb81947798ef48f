// Ties backups and the option `protect` to `map`.
import type { Problem } from '../../analysis/problem.js';
import { range } from '../../base/lists.js';
import { checkFlag, refuseOption } from '../../base/options.js';
import { protectedLinks } from '../../network/backups.js';
import type { Network } from '../../network/network.js';
import { refuseBackups } from '../../network/read-backups.js';
import type { Candidate } from '../candidate.js';
import { settingsOf, type ExactDetails } from '../exact/options.js';
import type { AlgorithmName, MapOptions } from '../options.js';
import { obstacleFor } from '../verdict.js';
import { survives } from '../verifier.js';
import { withGivenBackups } from './given-backups.js';
import { protect, type ProtectDetails } from './protect.js';

type Answer = Candidate<ExactDetails & ProtectDetails>;

/** Runs `route`, or with `protect` what takes its place, so that it allows for the document's backups. */
export function withProtection(
  problem: Problem,
  { algorithm, options, network }: { algorithm: AlgorithmName; options: MapOptions; network: Network },
  route: (problem: Problem) => Answer,
): Answer {
  const { layers, threat } = problem;
  const wanted = checkFlag('protect', options.protect);
  if (!wanted && !layers.backups) return route(problem);
  const depth = (['auto', 'search', 'exact'] as const).find((name) => name === algorithm);
  const unhonored = [
    ...(depth || (algorithm === 'shortest-path' && !wanted) ? [] : [`the algorithm ${algorithm}`]),
    ...((options.objective ?? 'length') === 'length' ? [] : [`the objective ${options.objective}`]),
    ...(options.maxChanges === undefined ? [] : ['maxChanges']),
    ...(options.exportModel === undefined ? [] : ['exportModel']),
    ...(wanted && options.augment ? ['augment'] : []),
    ...(wanted && threat.avoidableOnly ? ['avoidableOnly'] : []),
    ...(wanted && options.cold ? ['cold'] : []),
    ...(wanted && (options.formulation ?? 'cutset') !== 'cutset' ? ['formulation'] : []),
  ].at(0);
  if (unhonored && wanted) refuseOption(`protect does not work with ${unhonored}`, 'Leave one of them out.');
  if (unhonored) refuseBackups(network, unhonored, 'Leave that out, or remove "backup".');

  const taken = new Set(protectedLinks(layers));
  const open = range(layers.routes.length).filter((link) => !taken.has(link));
  const solve = (asked: Problem): Answer => {
    if (wanted && depth) return protect(asked, open, { depth, gap: settingsOf(options, network).gap });
    const answer = route(asked);
    // The verdict cannot look for a proof itself, as only this problem has the twins.
    if (answer.obstacle || answer.added?.length || survives(asked, answer.routes)) return answer;
    return { ...answer, obstacle: obstacleFor(asked, answer.routes, options.augment ?? false) };
  };
  return layers.backups ? withGivenBackups(problem, solve) : solve(problem);
}
