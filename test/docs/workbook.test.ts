import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadNetwork } from '../../src/index.js';
import { ROOT } from '../support/cli.js';

const example = (name: string) => join(ROOT, 'examples', name);

it('has the same network in the example workbook as in the CSV files that it is made from', () => {
  const onWarning = () => {};
  const sources = { sites: example('ireland/sites.csv'), logical: example('ireland/links.csv'), onWarning };
  const fromWorkbook = loadNetwork(example('ireland.xlsx'), { onWarning });
  expect(fromWorkbook.logical.links).not.toEqual([]);
  expect(fromWorkbook, 'run: npx tsx scripts/write-workbook.ts').toEqual(
    loadNetwork(example('ireland/spans.csv'), sources),
  );
});
