import type { Command } from 'commander';
import type { Loss } from '../analysis/loss/loss.js';
import type { CrossLayerCut } from '../analysis/weakness/min-cut.js';
import type { Weakness, WeaknessOptions } from '../analysis/weakness/weakness.js';
import { failureWords } from '../analysis/wording.js';
import { formatNumber, listOf, plural } from '../base/text.js';
import { namesOf, type Names } from '../network/names.js';
import { threatOf, type RiskKind } from '../network/risks.js';
import { number, withOutputFlags, withRunFlags, type OutputFlags } from './flags.js';
import { readInput, withInput, type InputFlags } from './input.js';
import { lossLines, nextLines } from './loss.js';
import { emit, table } from './output.js';
import { runOperation } from './runner.js';
import { outOfServiceLines, worseningLines } from './simulate-down.js';
import { withDownFlag } from './simulate-flags.js';
import { headline, scenarioLines } from './wording.js';

type WeaknessFlags = InputFlags & OutputFlags & WeaknessOptions & { cut?: boolean };

const RANKS_SHOWN = 8;
const SETS_SHOWN = 5;

export function addWeakness(program: Command): void {
  const command = withInput(program.command('weakness').description('find the fewest failures that split the routers'))
    .option('-k, --failures <k>', 'the most risks in a minimal fatal set (default: as many as the cut has)', number)
    .option('--risks <kinds>', 'what can fail, of fibers,groups,sites (default: fibers, and groups if there are any)')
    .option('--examples <n>', 'minimal fatal sets to list of each size (default: 5, and 20 in JSON)', number)
    .option('--cut', 'give only the min cross-layer cut');
  withOutputFlags(withRunFlags(withDownFlag(command))).action(async (file: string, flags: WeaknessFlags) => {
    const [network, { json, output, cut, ...options }] = readInput(file, flags);
    const unused = cut && (['failures', 'examples'] as const).find((name) => options[name] !== undefined);
    if (unused) command.error(`error: --${unused} has no meaning with --cut. Leave it out.`);
    const result = cut
      ? { cut: await runOperation('minCrossLayerCut', network, options) }
      : await runOperation('weakness', network, options);
    const names = namesOf(network.document);
    const alone = result.cut.down;
    const down = 'down' in result ? result.down : alone && { ...alone, before: { cut: alone.before } };
    emit(result, { json, output }, () => [
      headline(network.document, file),
      ...outOfServiceLines(names, down),
      cutLine(result.cut, threatOf(network.layers, options).kinds),
      ...weaknessLines(result, options.examples ?? SETS_SHOWN, names),
      ...worseningLines(names, result, down),
    ]);
  });
}

function cutLine({ size }: CrossLayerCut, kinds: readonly RiskKind[]): string {
  if (size === null) return `No loss of ${listOf(kinds, 3, 'or')}, however many, splits the routers.`;
  if (size === 0) return 'The min cross-layer cut is 0: the routers are apart already. Add links with map --augment.';
  const meaning = size === 1 ? `${failureWords(1, kinds)} can split` : `${failureWords(size - 1, kinds)} never splits`;
  return `The min cross-layer cut is ${size}: ${meaning} the routers.`;
}

function weaknessLines(result: Pick<Weakness, 'cut'> & Partial<Weakness>, shown: number, names: Names): string[] {
  const { cut, loss, minimalSets = [], risks = [], links = [] } = result;
  const sizes = minimalSets.filter(({ count }) => count > 0n);
  if (sizes.length === 0) return scenarioLines(names, cut.witness ? [cut.witness] : []);
  const ranking = (
    noun: string,
    ranks: { name: string; sets: bigint[]; more?: string[] }[],
    titles: string[] = [],
  ): string[] => [
    ...table(
      [
        [noun, ...sizes.map(({ size }) => `sets of ${size}`), ...titles],
        ...ranks
          .slice(0, RANKS_SHOWN)
          .map(({ name, sets, more = [] }) => [
            name,
            ...sizes.map(({ size }) => formatNumber(sets[size - 1])),
            ...more,
          ]),
      ],
      1,
    ),
    ...(ranks.length > RANKS_SHOWN ? [`  and ${formatNumber(ranks.length - RANKS_SHOWN)} more`] : []),
  ];
  const [{ count: fatal, avoidable = 0n }] = minimalSets;
  const lossCells = (own?: Loss): string[] => (own ? [own.total, own.total - own.plant].map(formatNumber) : ['-', '-']);
  return [
    ...lossLines({ loss, fatalAlone: { forced: Number(fatal - avoidable), avoidable: Number(avoidable) } }),
    ...sizes.flatMap(({ size, count, examples }) => {
      const lines = scenarioLines(names, examples.slice(0, shown));
      const ending = lines.length === 0 ? '.' : lines.length < count ? ', such as:' : ':';
      return [`${plural(count, 'minimal fatal set')} of ${plural(size, 'risk')}${ending}`, ...lines];
    }),
    `Protect these risks first, which ${fatal > 0n ? 'lose the most' : 'are in the most sets'}:`,
    ...ranking(
      'risk',
      risks.map((risk) => ({ name: names.risk(risk), sets: risk.sets, more: fatal > 0n ? lossCells(risk.loss) : [] })),
      fatal > 0n ? ['loss', 'avoidable'] : [],
    ),
    'Reroute or double these links first, which would rejoin routers in the most sets:',
    ...ranking(
      'link',
      links.map(({ id, sets }) => ({ name: names.link(id), sets })),
    ),
    ...(result.down ? [] : nextLines({ losses: [loss] })),
  ];
}
