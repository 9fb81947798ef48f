// A generated network of the world case's size beside one ten times as large.
import { worldLike } from './support/cases.js';
import { assertAgrees, figure, printTable } from './support/measure.js';
import { runOurs, scratchFile } from './support/programs.js';

export function benchScale(): void {
  const [small, large] = [1, 10].map((scale) => {
    const file = scratchFile(`scale-${scale}.json`, JSON.stringify(worldLike(scale)));
    const output = scratchFile(`scale-${scale}-routed.json`);
    const map = runOurs({ task: 'map', file, output });
    const verify = runOurs({ task: 'load-and-verify', file: output });
    assertAgrees((map.answer[0] === 'survivable') === (verify.answer[0] === '0'), 'map and verify');
    const figures = {
      'load and verify, first call, ms': 1000 * (verify.firstSeconds ?? NaN),
      'load and verify, warm, ms': 1000 * verify.seconds,
      'load and verify, added MB': verify.addedMegabytes,
      'map, seconds': map.seconds,
      'map, peak MB': map.megabytes,
    };
    return { status: map.answer[0], figures: Object.entries(figures) };
  });
  printTable('Ten times the size', [
    ['', '3,815 sites', '38,150 sites', 'ratio'],
    ...small.figures.map(([what, value], at) => [
      what,
      ...[value, large.figures[at][1], large.figures[at][1] / value].map(figure),
    ]),
    ['map, status', small.status, large.status, ''],
  ]);
}
