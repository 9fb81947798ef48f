import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  checkSync,
  loadNetwork,
  mapSync,
  provisionSync,
  renderReport,
  sampleSync,
  verifySync,
} from '../../src/index.js';
import { riskMixes, routedNetworks } from '../support/arbitraries.js';
import { simplePaths } from '../support/brute-force.js';
import { crosslayer, EXAMPLE, ROOT, scratchFolder } from '../support/cli.js';
import { sketch } from '../support/documents.js';

const scratch = scratchFolder();
const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

const limited = routedNetworks().chain((document) => {
  const { physical, logical, riskGroups } = document;
  const ids = [...physical.links, ...physical.nodes, ...riskGroups].map(({ id }) => id);
  const each = (items, keys) => fc.tuple(...items.map((item) => fc.record(keys).map((more) => ({ ...item, ...more }))));
  const limits = {
    maxLength: sometimes(fc.nat(60)),
    avoid: sometimes(fc.subarray(ids, { maxLength: 2 })),
    diverse: sometimes(fc.constantFrom('x', 'y')),
  };
  return fc
    .tuple(each(physical.links, { wavelengths: sometimes(fc.nat(5)) }), each(logical.links, limits))
    .map(([fibers, links]) => ({
      riskGroups,
      physical: { ...physical, links: fibers },
      logical: { ...logical, links },
    }));
});

/** Each broken limit as text, straight from the definitions. */
function recompute(document, { risks, maxLength = Infinity, maxStretch }) {
  const {
    physical,
    logical: { links },
    riskGroups,
  } = document;
  const touches = ({ source, target }, site) => source === site || target === site;
  const things = [
    ...physical.links.map(({ id }) => ({ kind: 'fibers', id, fibers: [id] })),
    ...riskGroups.map(({ id, links: fibers }) => ({ kind: 'groups', id, fibers })),
    ...physical.nodes.map(({ id }) => ({
      kind: 'sites',
      id,
      fibers: physical.links.filter((fiber) => touches(fiber, id)).map((fiber) => fiber.id),
    })),
  ];
  const meets = ({ route }, { fibers }) => route.some((fiber) => fibers.includes(fiber));
  const lengthOf = (route) =>
    route.reduce((total, id) => total + physical.links.find((fiber) => fiber.id === id).length, 0);
  const idsOf = (items) => items.map(({ id }) => id).sort();
  const broken = [];
  for (const { id, wavelengths } of physical.links) {
    const riders = links.filter(({ route }) => route.includes(id));
    if (riders.length > wavelengths) broken.push(`wavelengths ${idsOf(riders)} ${id}`);
  }
  for (const link of links) {
    const shortest = Math.min(...simplePaths(document, link.source, link.target).map(lengthOf));
    if (lengthOf(link.route) > Math.min(link.maxLength ?? Infinity, maxLength)) broken.push(`maxLength ${link.id} `);
    if (lengthOf(link.route) > maxStretch * shortest) broken.push(`maxStretch ${link.id} `);
    const banned = things.filter(({ id }) => link.avoid?.includes(id)).flatMap(({ fibers }) => fibers);
    const taken = link.route.filter((fiber) => banned.includes(fiber));
    if (taken.length > 0) broken.push(`avoid ${link.id} ${taken.sort()}`);
  }
  for (const name of ['x', 'y']) {
    const atRisk = (risk) =>
      links.filter((link) => link.diverse === name && meets(link, risk) && !touches(link, risk.id));
    const shared = things.filter((risk) => risks.includes(risk.kind) && atRisk(risk).length > 1);
    if (shared.length > 0) broken.push(`diverse ${idsOf([...new Set(shared.flatMap(atRisk))])} ${idsOf(shared)}`);
  }
  return broken.sort();
}

it('lists the limits that a plain recomputation finds broken, in every form', () => {
  const asked = fc.record({
    risks: riskMixes,
    maxLength: sometimes(fc.nat(80)),
    maxStretch: sometimes(fc.constantFrom(1, 1.5, 4)),
  });
  const kinds = new Set();
  fc.assert(
    fc.property(limited, asked, (document, options) => {
      const expected = recompute(document, options);
      const [count, quick, sample] = [
        verifySync(document, options),
        checkSync(document, options),
        sampleSync(document, { ...options, samples: 1 }),
      ];
      for (const { brokenLimits = [] } of [count, quick, sample]) {
        const found = brokenLimits.map(({ limit, links, fibers, risks }) => {
          kinds.add(limit);
          return `${limit} ${links.toSorted()} ${(risks?.map(({ id }) => id) ?? fibers).toSorted()}`;
        });
        expect(found.sort()).toEqual(expected);
      }
      const valid = count.survivable && expected.length === 0;
      expect([count.valid, quick.valid]).toEqual([valid, valid]);
      expect(sample.valid).toBe(expected.length > 0 ? false : sample.survivable);
    }),
  );
  expect(kinds.size).toBe(5);
});

function triangle(result?: object) {
  const document = sketch('A-B:10 B-C:10 C-A:30', 'A-B B-C C-A');
  document.logical.links.forEach((link, at) => Object.assign(link, { route: [`f${at}`] }));
  return { ...document, result };
}

it.each([[[]], [['--quick']], [['--samples', '5']]])('verify %j names overloaded fibers and exits with 1', (flags) => {
  const { status, stdout } = crosslayer(['verify', `${ROOT}test/fixtures/answers/overloaded.json`, ...flags]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/not valid: the routes break 3 limits[^]*\(f1\) has 0[^]*\(f2\) has 0[^]*\(f3\) has 0/);
});

it('keeps survivable about connectivity', () => {
  expect(checkSync(triangle(), { maxLength: 30 })).toEqual({
    survivable: true,
    valid: true,
    loss: { total: 0, plant: 0 },
  });
  expect(checkSync(triangle(), { maxLength: 29 })).toMatchObject({
    survivable: true,
    valid: false,
    brokenLimits: [{ links: ['l2'], allowed: 29, needed: 30 }],
  });
});

it('says when the routes were made for another test', () => {
  const madeFor = { failures: 1, risks: ['fibers', 'sites'], maxLength: 40 };
  expect(verifySync(triangle(madeFor), madeFor).madeFor).toBeUndefined();
  for (const other of [{ failures: 2 }, { risks: 'fibers' }, { maxLength: undefined }, { maxStretch: 2 }]) {
    expect(checkSync(triangle(madeFor), { ...madeFor, ...other }).madeFor).toEqual(madeFor);
  }
  expect(verifySync(triangle({ failures: 'none' })).madeFor).toBeUndefined();
  expect(verifySync(mapSync(triangle())).madeFor).toBeUndefined();
  const { stdout } = crosslayer(['verify', scratch('made.json', triangle(madeFor)), '--max-stretch', '1.2']);
  expect(stdout).toMatch(
    /made for another test.*--failures 1 --risks fibers,sites --max-length 40[^]*maxStretch allows/,
  );
});

it('is not valid where a saved plan fails or is malformed', () => {
  const planned = provisionSync(loadNetwork(EXAMPLE));
  expect(checkSync(planned)).toMatchObject({ valid: true, plan: { valid: true } });
  for (const fiber of planned.physical.links) fiber.capacity = 0;
  for (const { valid, plan } of [verifySync(planned), checkSync(planned), sampleSync(planned, { samples: 1 })]) {
    expect([valid, plan.valid]).toEqual([false, false]);
  }
  expect(checkSync(triangle({ spare: 1 }))).toMatchObject({
    survivable: true,
    valid: false,
    planError: expect.stringContaining('result'),
  });
});

it('never has the report call routes fine that break a limit', () => {
  const own = triangle();
  Object.assign(own.logical.links[2], { maxLength: 25 });
  for (const html of [
    renderReport(own),
    renderReport(triangle({ maxLength: 25 })),
    renderReport(triangle(), { maxLength: 25 }),
  ]) {
    expect(html).toMatch(/id="verdict" class="bad">\s*<h2>Not valid[^]*link . - . \(l2\) needs a length of 30/);
  }
});
