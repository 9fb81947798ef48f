import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { mapSync, provisionSync, renderReport, verifySync } from '../../src/index.js';
import { isFatal, risksOf } from '../support/brute-force.js';
import { chromiumPath, launchChromium } from '../support/chromium.js';
import { scratchFolder } from '../support/cli.js';
import { sketch } from '../support/documents.js';
import { backbone, weakBackbone } from './support.js';

if (!chromiumPath) process.stderr.write('Skipping "the report in a browser": there is no chromium on PATH.\n');

describe.skipIf(!chromiumPath)('the report in a browser', () => {
  const file = scratchFolder();
  let browser: Browser;
  let page: Page;
  let pages = 0;
  const complaints: string[] = [];

  beforeAll(async () => {
    browser = await launchChromium();
    page = await browser.newPage({ viewport: { width: 1200, height: 1000 } });
    page.on('pageerror', ({ message }) => complaints.push(message));
    page.on('console', (message) => complaints.push(message.text()));
    page.on('request', (request) => request.isNavigationRequest() || complaints.push(request.url()));
  });
  afterEach(() => expect(complaints.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  const open = (document, options = {}) => {
    return page.goto(pathToFileURL(file(`${++pages}.html`, renderReport(document, options))).href);
  };
  const texts = (selector: string) => page.locator(selector).allTextContents();
  const outcome = () => page.textContent('#outcome');
  const damage = async () => ({ links: await texts('#down b'), routers: (await texts('#cut-off b')).sort() });
  const toggle = async (...names: string[]) => {
    for (const name of names) {
      await page.fill('#search', name);
      await page.keyboard.press('Enter');
    }
  };
  /** Clicks at an offset from the middle of the map, in shares of its width. */
  const click = async (right = 0, down = 0) => {
    const { x, y, width, height } = (await page.locator('#map').boundingBox())!;
    await page.mouse.click(x + width * (0.5 + right), y + height / 2 + width * down);
  };
  const placed = (document, places: object[]) => {
    document.physical.nodes.forEach((site, at) => Object.assign(site, places[at]));
    return document;
  };
  /** A network whose fiber f0 runs upright through the middle of the map. */
  const kite = () => {
    const places = [
      [0, 1],
      [0, -1],
      [-1, 0],
      [1, 0],
    ].map(([x, y]) => ({ x, y }));
    return mapSync(placed(sketch('A-B:1 A-C:5 C-B:5 A-D:5 D-B:5', 'A-B A-B'), places), { algorithm: 'shortest-path' });
  };

  it('keeps a protected link up until both its routes are cut', async () => {
    const nodes = [...'ABC'].map((id) => ({ id }));
    const fibers = ['AB', 'BC', 'CA'].map((id) => ({ id, source: id[0], target: id[1] }));
    const links = [{ id: 'ab', source: 'A', target: 'B', route: ['AB'], backup: ['CA', 'BC'] }];
    await open({ physical: { nodes, links: fibers }, logical: { links } });
    expect(await page.textContent('#protected')).toContain('link ab');
    await toggle('fiber AB');
    expect([await damage(), await texts('#on-backup b')]).toEqual([{ links: [], routers: [] }, ['ab']]);
    await toggle('fiber CA');
    expect([await damage(), await texts('#on-backup b')]).toEqual([{ links: ['ab'], routers: ['B'] }, []]);
  });

  it("finds the verifier's answer for fibers, groups and sites", async () => {
    const document = { ...weakBackbone(), riskGroups: [{ id: 'channel', links: ['f14', 'f20', 'f21'] }] };
    const options = { risks: ['fibers', 'groups', 'sites'], failures: 2 };
    await open(document, options);
    const [singles, pairs] = verifySync(document, { ...options, examples: 1000 }).failures.map((size) => size.examples);
    const scenarios = [...singles, ...pairs.filter((_, at) => at % 100 === 0)];
    expect(new Set(scenarios.flatMap(({ risks }) => risks.map(({ kind }) => kind))).size).toBe(3);
    for (const { risks, links, routers } of scenarios) {
      await toggle(...risks.map(({ kind, id }) => `${kind} ${id}`));
      expect(await outcome()).toMatch(/^Split/);
      expect(await damage()).toEqual({ links, routers: routers.toSorted() });
      await page.press('#map', 'Escape');
    }

    // A router that fails is not cut off.
    const harmless = risksOf(document, options.risks).filter(({ id }) => ['f35', 'Stockholm'].includes(id));
    expect(isFatal(document, harmless)).toBe(false);
    await toggle('fiber f35', 'site Stockholm');
    expect(await outcome()).toMatch(/^The routers stay connected/);
  });

  it('cuts and restores a fiber by click, after panning and zooming too', async () => {
    await open(kite());
    const picture = () =>
      page.evaluate(async () => {
        await new Promise(requestAnimationFrame);
        return document.querySelector('canvas')!.toDataURL();
      });
    const whole = await picture();
    await click();
    expect(await damage()).toEqual({ links: ['l0', 'l1'], routers: ['B'] });
    expect(await picture()).not.toBe(whole);
    await click();
    expect(await picture()).toBe(whole);

    const { x, y, width } = (await page.locator('#map').boundingBox())!;
    await page.mouse.move(x + 20, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + 60, y + 20);
    await page.mouse.up();
    for (const key of ['ArrowLeft', '+']) await page.keyboard.press(key);
    await click();
    expect(await outcome()).toMatch(/^Nothing is cut/);
    await click(((40 + 60) * 1.5) / width);
    expect(await outcome()).toContain('(f0)');
    for (const key of ['Escape', '0']) await page.keyboard.press(key);
    expect(await picture()).toBe(whole);
  });

  it('lets each of two parallel fibers be clicked, and one across the antimeridian on both sides', async () => {
    const places = [-135, -45, 45, 135].map((lon) => ({ lon, lat: 0 }));
    await open({ physical: placed(sketch('A-B B-C B-C C-D D-A', ''), places).physical });
    for (const down of [-0.014, 0.014]) await click(0, down);
    expect((await texts('#cuts button')).sort()).toEqual(['fiber f1 ×', 'fiber f2 ×']);
    await click(0.42);
    expect(await texts('#cut-off b')).toEqual(['C', 'D']);
    await click(-0.42);
    expect(await outcome()).toMatch(/^The sites stay connected/);
  });

  it('works by keyboard alone, with few tab stops', async () => {
    await open(weakBackbone());
    const focused = () => page.evaluate(() => document.activeElement!.id);
    for (let stops = 0; stops < 12 && (await focused()) !== 'search'; stops++) await page.keyboard.press('Tab');
    for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
    expect(await page.getByRole('status').textContent()).toMatch(/^Split: Dublin cut off/);
    expect(await texts('[aria-checked=true] b')).toEqual(['f17']);
    for (const key of ['Shift+Tab', 'Enter']) await page.keyboard.press(key);
    expect(await outcome()).toMatch(/^Nothing is cut/);
    await page.press('#weakest button', 'Enter');
    expect(await damage()).toEqual({ links: ['l1', 'l2'], routers: ['Lisbon'] });
  });

  it("shows a cut fiber's detours, and fits a phone", async () => {
    const document = provisionSync(backbone(), { goal: 'spare' });
    await open(document);
    const { failed, detours } = document.result.restoration.find((entry) => entry.detours.length > 1)!;
    await toggle(failed[0]);
    const lines = detours.map(({ carried, route }) => `detour for ${carried} of ${carried} over ${route.join(', ')}`);
    expect((await texts('#down small')).sort()).toEqual(lines.sort());
    await page.setViewportSize({ width: 360, height: 700 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    await page.setViewportSize({ width: 1200, height: 1000 });
  });

  it('keeps markup in ids and labels as text', async () => {
    const marked = (text: string) => `${text}</script><!--<script>"'><i class=own>&amp;$&</title></style>`;
    const document = sketch('A-B B-C C-A C-D', 'A-B B-D D-A');
    for (const site of document.physical.nodes) Object.assign(site, { id: marked(site.id), label: marked('label') });
    for (const edge of [...document.physical.links, ...document.logical.links]) {
      Object.assign(edge, { id: marked(edge.id), source: marked(edge.source), target: marked(edge.target), demand: 1 });
    }
    document.physical.links.forEach((fiber) => (fiber.capacity = 0));
    const riskGroups = [{ id: marked('g'), links: [marked('f0')] }];
    const planned = provisionSync({ ...document, riskGroups, name: marked('name') }, { goal: 'spare' });
    await open(planned);
    await page.click('#verdict button');
    const [{ links, routers }] = verifySync(planned).failures[0].examples;
    expect(await damage()).toEqual({ links, routers });
    expect(await outcome()).toContain(`Split: ${marked('label')} cut off`);
    expect(await page.textContent('#conflict')).toBe(planned.result.conflict!.message);
    expect(await page.textContent('#capacity')).toContain(marked('f3'));
    expect(await page.title()).toContain(marked('name'));
    expect(await page.locator('i').count()).toBe(0);
    expect(await page.locator('script').count()).toBe(2);
  });

  it('may load nothing, not even a data URL', async () => {
    await open(kite());
    expect(
      await page.evaluate(() =>
        fetch('data:,').then(
          () => 'loaded',
          () => 'refused',
        ),
      ),
    ).toBe('refused');
    await expect.poll(() => complaints.join()).toContain('Content Security Policy');
    await open(kite());
    complaints.length = 0;
  });
});
