import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { loadNetwork, loadTraffic, mapSync, renderReport, simulateSync } from '../../src/index.js';
import { chromiumPath, launchChromium } from '../support/chromium.js';
import { EXAMPLE, scratchFolder } from '../support/cli.js';

const scratch = scratchFolder();
const routed = mapSync(loadNetwork(EXAMPLE));
const matrix = loadTraffic(EXAMPLE.replace('.json', '-traffic.csv'), routed);

describe("the report's traffic", () => {
  it('is left out where there is none, or the key is of your own', () => {
    for (const traffic of [undefined, 'heavy']) {
      expect(renderReport({ ...routed, traffic }, { onWarning: () => {} })).not.toContain('<section id="traffic"');
    }
  });

  it('says what is wrong with it, and reports the rest', () => {
    const html = renderReport({ ...routed, traffic: [{ ...matrix[0], amount: -1 }] });
    expect(html).toMatch(/The traffic was not routed\. traffic\[0\]\.amount: the amount -1 is negative/);
  });

  it.skipIf(!chromiumPath)('has the loads of simulate in a browser, and marks overloads in words', async () => {
    const traffic = [matrix, matrix.map((demand, at) => ({ ...demand, amount: (at % 7) / 3 }))];
    const options = { traffic, risks: 'fibers,sites' };
    const file = scratch('report.html', renderReport(routed, options));
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      const complaints = [];
      page.on('pageerror', ({ message }) => complaints.push(message));
      await page.goto(pathToFileURL(file).href);
      const shown = async () => {
        const rows = await page.$$eval('#link-loads tbody tr', (all) =>
          all.map((row) => [row.querySelector('b').textContent, row.querySelector('data').value, row.textContent]),
        );
        return Object.fromEntries(rows.map(([id, load, text]) => [id, [Number(load), text.includes('▲ over')]]));
      };
      const { links } = simulateSync(routed, options);
      const [first] = links.toSorted((a, b) => b.utilization - a.utilization);
      const cuts = [
        [],
        first.cause,
        [{ kind: 'site', id: 'Paris' }],
        ['f1', 'f20'].map((id) => ({ kind: 'fiber', id })),
      ];
      for (const risks of cuts) {
        for (const { kind, id } of risks) {
          await page.fill('#search', `${kind} ${id}`);
          await page.keyboard.press('Enter');
        }
        const expected = simulateSync(routed, { ...options, down: risks.map(({ id }) => id) }).links;
        const loads = await shown();
        expect(loads).toEqual(
          Object.fromEntries(expected.map(({ id, load, capacity }) => [id, [load, load > capacity]])),
        );
        if (risks === first.cause) {
          expect(loads[first.id]).toEqual([first.peak, true]);
          expect(await page.textContent('#outcome')).toMatch(/overloaded/);
        }
        await page.press('#map', 'Escape');
      }
      expect(complaints).toEqual([]);
    } finally {
      await browser.close();
    }
  });
});
