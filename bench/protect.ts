// Protects the fewest links of networks that no routing lets survive, beside adding links to them.
import { mapSync, verifySync } from '../src/index.js';
import { midCases } from './support/cases.js';
import { assertAgrees, figure, printTable, timeCpu } from './support/measure.js';

export function benchProtect(): void {
  const marked = (value: number, proven?: boolean): string => `${figure(value)}${proven ? '*' : ''}`;
  const rows = midCases()
    .filter(({ document, expected }) => (expected.status ?? mapSync(document).result.status) === 'infeasible')
    .map(({ name, document }) => {
      const hybrid = timeCpu(() => mapSync(document, { protect: true }));
      const { protected: links = [], fewestProtected, length, optimal } = hybrid.result.result;
      assertAgrees(verifySync(hybrid.result, { onWarning: () => {} }).valid === true, name);
      const augmented = timeCpu(() => mapSync(document, { augment: true }).result);
      const { added = [], fewestAdded } = augmented.result;
      return [
        name,
        ...[marked(links.length, fewestProtected), marked(length, optimal), figure(hybrid.seconds)],
        ...[marked(added.length, fewestAdded), marked(augmented.result.length, augmented.result.optimal)],
        figure(augmented.seconds),
      ];
    });
  printTable('Protected links beside added links (* is proven; seconds of CPU)', [
    ['case', 'protected', 'length', 'seconds', 'added', 'length', 'seconds'],
    ...rows,
  ]);
}
