// A program written against version 0.1.0, which must compile for ever. It is never run. Add to it, but change nothing.
import * as c from 'crosslayer';
import * as queue from 'crosslayer/queue';

function unreachable(value: never): never {
  throw new Error(String(value));
}

/** Compiles only if the list names every member of the union, and nothing else. */
declare function every<Union extends string>(): <const List extends readonly Union[]>(
  ...list: List & ([Union] extends [List[number]] ? unknown : never)
) => Union;

// A document, with keys of the user's own under names that crosslayer may come to read.
const own = { maxLength: '80 km', avoid: true, diverse: { from: 'x' }, capacity: '100G', backup: 'l2', metric: 'high' };
interface MyLink extends c.Link {
  maxLength: string;
  avoid: boolean;
  diverse: { from: string };
  capacity: string;
  channels?: 'all';
}
interface MyFiber extends c.Fiber {
  geometry: string;
  cost: string;
  added: Date;
}
const extensible: c.Extensible = own;
const place: c.SiteProperties = { ...extensible, label: 'Oslo', lon: 10, lat: 60 };
const site: c.Site = { ...place, id: 'a' };
const router: c.Router = { id: 'a' };
const fiberInput: c.FiberInput = { source: 'a', target: 'b', length: 1, wavelengths: 4, geometry: 'LINESTRING' };
const fiber: MyFiber = { ...fiberInput, id: 'f', geometry: '', cost: 'high', added: new Date() };
const linkInput: c.LinkInput = { source: 'a', target: 'b', maxLength: 'short', avoid: 7, diverse: [], capacity: null };
const link: MyLink = { id: 'l', source: 'a', target: 'b', route: ['f'], pinned: true, ...own };
const groupInput: c.RiskGroupInput = { links: ['f'] };
const group: c.RiskGroup = { ...groupInput, id: 'g' };
const physical: c.PhysicalLayer<MyFiber> = { nodes: [site], links: [fiber] };
const logical: c.LogicalLayer<MyLink> = { nodes: [router], links: [link] };
const input: c.DocumentInput = { physical, logical: { nodes: ['a'], links: [linkInput] }, traffic: 'heavy' };
const saved: c.NetworkDocument = { version: c.DOCUMENT_VERSION, physical, logical, riskGroups: [group] };
const network: c.Network = c.createNetwork(input);
const given: c.NetworkInput = Math.random() < 0.5 ? network : saved;

// Exhaustive handling of what comes back.
export function exitCode(status: c.Status): number {
  switch (status) {
    case 'survivable':
      return 0;
    case 'infeasible':
      return 1;
    case 'unknown':
      return 3;
    default:
      return unreachable(status);
  }
}
export function cure(reason: c.ConflictReason): string {
  switch (reason) {
    case 'separate-plant':
    case 'physical-cut':
    case 'wavelengths':
      return 'fiber';
    case 'separate-routers':
    case 'logical-cut':
    case 'forced-routes':
    case 'competing-links':
    case 'no-helpful-link':
      return 'links';
    default:
      return unreachable(reason);
  }
}
const stopped = every<c.StopReason>()('time-limit', 'interrupt');
const risks = [every<c.RiskKind>()('fibers', 'groups', 'sites')];
const simd = every<c.InstructionSet>()('avx512', 'avx2', 'portable', 'none');
const variant = every<c.SmartVariant>()('a1', 'a2', 'a3', 'a4');
const goal = every<c.Goal>()('demand', 'spare', 'max-min', 'absolute-fairness', 'weighted-fairness');
const method = every<c.ProvisionMethod>()('heuristic', 'exact', 'benders', 'widest-path', 'rounding', 'approximation');

// Options.
const abortable: c.Abortable = { signal: AbortSignal.abort() };
const run: c.RunOptions = { ...abortable, seed: 1, timeLimit: 1, onProgress: ({ phase }: c.Progress) => phase };
const failure: c.FailureOptions = { failures: 2, risks };
const audit: c.AuditOptions = { ...run, ...failure };
const augment: c.AugmentOption = { augment: true };
const candidate: c.CandidateLink = { source: 'a', target: 'b' };
const formulation: c.Formulation = 'flow';
const exact: c.ExactOptions = { formulation, gap: 0.01, cold: true, exportModel: 'm.lp', candidates: [candidate] };
const resilience: c.ResilienceOptions = { objective: 'resilience', maxStretch: 1.5, maxChanges: 2 };
const tree: c.SpanningTreeOptions = { tree: ['l'] };
const chords: c.LinkChoice = 'all';
const smart: c.SmartOptions = { ...tree, variant, chords, branches: 1, relaxed: false, routerOrder: ['a'] };
const smartName: c.SmartAlgorithmName = 'gen-smart';
const algorithm: c.AlgorithmName = smartName;
interface MyOptions extends c.MapOptions {
  customer?: string;
}
const options: MyOptions = { ...audit, ...augment, ...exact, ...resilience, ...smart, algorithm };
const provisioning: c.ProvisionOptions = { ...audit, goal, method, compare: true };
const treeOptions: c.TreeOptions = { ...audit, method: 'exact', reroute: true };

// Results built by literal, as a stub or a cache would.
const risk: c.RiskName = { kind: 'fiber', id: 'f' };
const fatal: c.FatalScenario = { risks: [risk], failed: [], links: [], routers: [] };
const conflict: c.Conflict = { reason: 'logical-cut', message: '', routers: [], links: [], fibers: [] };
const asked = { failures: 1, risks, optimal: false };
const verdict: c.Verdict = { status: 'infeasible', algorithm, ...asked, length: 1, lowerBound: 1 };
const survival: c.Survival = { size: 1, scenarios: '1', disconnecting: '0' };
const details: c.ExactDetails & c.ResilienceDetails & c.SmartDetails = { fewestAdded: true, survival: [survival] };
interface Mine extends c.MapResult {
  customer: string;
}
const mine: Mine = { ...verdict, ...details, conflict, fatal: [fatal], overloaded: [], stopped, customer: 'x' };
const mapped: c.ResultDocument<c.MapResult> = { ...saved, logical, result: mine };
interface MyDocument extends c.ResultDocument<c.MapResult> {
  result: Mine;
}
export const myDocument: MyDocument = { ...mapped, result: mine };

const count: c.FailureCount = { size: 1, scenarios: 1n, disconnecting: 0n, examples: [] };
const violation: c.PlanViolation = { failed: [], message: '' };
const planCheck: c.PlanCheck = { valid: false, scenarios: 1, violations: [violation] };
interface MyVerification extends c.Verification {
  checkedAt: Date;
}
const verification: MyVerification = { survivable: true, failures: [count], plan: planCheck, checkedAt: new Date() };
const check: c.Check = { survivable: false, example: fatal };
const interval: [number, number] = [0, 1];
const estimate: c.FailureEstimate = { size: 1, scenarios: 1n, samples: 1, fatal: 0, share: 0, interval, examples: [] };
const sampling: c.Sampling = { survivable: null, failures: [estimate] };

const detour: c.Detour = { link: 'l', route: [], carried: 1 };
const restoration: c.Restoration = { risks: [risk], failed: [], affected: 1, restored: 1, detours: [detour] };
const spare: c.Spare = { total: 1, links: { f: 1 } };
const traffic: c.Traffic = { demand: 1, carried: 1, affected: 1, restored: 1, unsavable: 0 };
const cost: c.ProtectionCost = { ...spare, backups: {}, unprotected: [], optimal: true };
const protection: c.OpticalProtection = { dedicated: cost, shared: cost };
const round: c.BendersRound = { best: 1, bound: 1, feasibilityCuts: 0, optimalityCuts: 0 };
interface MyPlan extends c.Plan {
  price?: number;
}
const amounts = { objective: 1, bound: 1, traffic, carried: {}, spare, restoration: [restoration] };
const plan: MyPlan = { status: 'infeasible', goal, method, routes: 'kept', ...asked, ...amounts, protection };
plan.rounds = [round];
interface MyTrees extends c.TreeResult {
  note?: string;
}
const trees: MyTrees = { status: 'infeasible', ...asked, trees: [], lowerBound: 1, length: 1 };
const treeCheck: c.TreeCheck = { valid: true, notSpanning: [], unprotected: [[risk]] };

const bounded: c.BoundedEstimate = { estimate: 0, interval, bounds: interval };
const cause: c.DowntimeCause = { ...risk, unavailability: 0, share: 0 };
const repair = { cutRate: 1, repairHours: 1 } satisfies c.RepairOptions;
const assumed: c.AvailabilityAssumptions = { ...repair, fromLength: 0, withoutLength: 0, neverFail: 0 };
const downtime = { unavailability: bounded, minutesPerYear: bounded, causes: [cause], assumed };
const availability: c.Availability = { availability: 1, enumerated: 1, samples: 1, ...downtime };
const minCut: c.CrossLayerCut = { size: null };
const sets: c.MinimalFatalSets = { size: 1, count: 1n, examples: [] };
const weakRisk: c.WeakRisk = { ...risk, sets: [1n] };
const weakLink: c.WeakLink = { id: 'l', sets: [1n] };
const weakness: c.Weakness = { cut: minCut, minimalSets: [sets], risks: [weakRisk], links: [weakLink] };
const robustness: c.Robustness = { failures: 1, cuts: 1n, protectedCuts: 1n, share: 1 };
const index: c.SurvivabilityIndex = { failures: 1, scenarios: 1n, index: 1 };

const studyRun: c.StudyRun = { instance: '', algorithm: '', seed: 1, status: 'refused', survived: { 1: 1 } };
const mean: c.StudyMean = { mean: 1 };
const cell: c.StudyCell = { instance: '', algorithm: '', runs: 1, statuses: { unknown: 1 }, survived: { 1: mean } };
const study: c.Study = { cells: [cell], runs: [studyRun] };
const generated: c.GenerateNetworkOptions = { plant: 'mesh', sites: 9 };
const labelled: c.StudyAlgorithm = { algorithm, label: 'mine' };
const table: c.StudyTable = '5.2';
const design: c.StudyOptions = { table, instances: [given, generated], algorithms: ['auto', labelled] };

/** Both forms of a function give `Result`, and a stub that gives `stub` can stand in for either. */
declare function forms<Options, Result>(
  options: Options,
  stub: Result,
): (
  blocking: (network: c.NetworkInput, options: Options) => Result,
  promised: (network: c.NetworkInput, options: Options) => Promise<Result>,
) => void;
forms(options, mapped)(c.mapSync, c.map);
forms<c.ProvisionOptions, c.ResultDocument<c.Plan>>(provisioning, { ...mapped, result: plan })(
  c.provisionSync,
  c.provision,
);
forms<c.TreeOptions, c.ResultDocument<c.TreeResult>>(treeOptions, { ...mapped, result: trees })(
  c.protectionTreesSync,
  c.protectionTrees,
);
forms<c.VerifyOptions, c.Verification>({ examples: 1 }, verification)(c.verifySync, c.verify);
forms(audit, check)(c.checkSync, c.check);
forms<c.SampleOptions, c.Sampling>({ samples: 1 }, sampling)(c.sampleSync, c.sample);
forms<c.AvailabilityOptions, c.Availability>(repair, availability)(c.availabilitySync, c.availability);
forms<c.CrossLayerCutOptions, c.CrossLayerCut>(run, minCut)(c.minCrossLayerCutSync, c.minCrossLayerCut);
forms<c.WeaknessOptions, c.Weakness>({ examples: 1 }, weakness)(c.weaknessSync, c.weakness);
forms(audit, robustness)(c.robustnessSync, c.robustness);
forms<c.SurvivabilityIndexOptions, c.SurvivabilityIndex>({ samples: 1 }, index)(
  c.survivabilityIndexSync,
  c.survivabilityIndex,
);
forms<c.ReportOptions, string>({ title: 'x' }, '')(c.renderReport, c.renderReportAsync);
const path: c.Path = { edges: ['f'], length: 1 };
const paths: c.DisjointPaths = { status: 'found', paths: [path, null], found: 1, atMost: 1 };
forms<c.DisjointPathOptions, c.DisjointPaths>({ pairs: [['a', 'b']] }, paths)(
  c.findDisjointPaths,
  c.findDisjointPathsAsync,
);

export const stubs: Pick<typeof c, 'mapSync' | 'map' | 'provision' | 'verifySync' | 'check' | 'study'> = {
  mapSync: () => mapped,
  map: async () => mapped,
  provision: async () => ({ ...mapped, result: plan }) as c.ResultDocument<c.Plan>,
  verifySync: () => verification,
  check: async () => check,
  study: async () => study,
};

// What an operation returns is read, changed and replaced like any other document.
const resultOf = <Result>(document: c.ResultDocument<Result>): Result => document.result;
export const wrap = <Result>(result: Result): c.ResultDocument<Result> => ({ ...mapped, result });
export async function read(): Promise<unknown[]> {
  let best = c.mapSync(given, options);
  if (best.result.length > mine.length) best = mapped;
  best.result = mine;
  const all = [await c.map(given)];
  all.push(mapped);
  const { result } = c.mapSync(given);
  const codes: Record<c.Status, number> = { survivable: 0, infeasible: 1, unknown: 3 };
  const edited: c.MapResult = { ...resultOf(best), status: 'infeasible' };
  if (result.status === 'survivable') return [result.conflict?.message, result.fatal?.length, edited];
  if (result.status === 'infeasible') return [result.conflict?.message, codes[result.status]];
  if (result.status === 'unknown') return [result.conflict?.reason && cure(result.conflict.reason)];
  return unreachable(result.status);
}
export const messages = [c.mapSync(given), c.provisionSync(given), c.protectionTreesSync(given)].map(
  ({ result }): [number, string | undefined] => [exitCode(result.status), result.conflict?.message],
);
export function mark(options: c.MapOptions): string {
  switch (c.mapSync(given, options).result.status) {
    case 'survivable':
      return '+';
    case 'infeasible':
      return '-';
    case 'unknown':
      return '?';
  }
}

// Files, structure, the pool and the queue.
const reading: c.ReadOptions = { decimal: 'comma', opposites: 'keep', onWarning: (message) => message.length };
const layer: c.LayerOptions = { layer: 'logical' };
const cut: c.Cut = { edges: [], side: [] };
const start: c.CoverSequenceOptions = { ...tree, start: ['l'] };
const bound: c.RobustnessBound = { variant, formula: '5.2', failures: 1, protectedCuts: 1n, share: 1 };

/** The function's result is a `Result`, and so is the literal. */
declare function like<Result>(returned: Result, literal: Result): void;
like<c.NetworkDocument>(c.loadNetwork('a', { ...reading, logical: 'b' } satisfies c.LoadOptions), saved);
like<c.NetworkDocument>(c.parseNetwork('', { ...reading, fileName: 'a' } satisfies c.ParseOptions), network.toJSON());
like<c.NetworkDocument>(
  c.generateLayer(given, { routers: 3 } satisfies c.GenerateLayerOptions),
  c.generateNetwork(generated),
);
like<string>(c.exportNetwork(given, { to: 'csv', part: 'links' } satisfies c.ExportOptions), c.studyToCsv(study));
like<string>(c.spareToCsv(c.provisionSync(given)), c.findBridges(given, layer)[0]);
like<c.Study>(c.studySync(design), study);
like<c.TreeCheck>(c.checkProtectionTrees(given, trees.trees, failure), treeCheck);
like<c.Connectivity>(c.edgeConnectivity(given, { between: ['a'] } satisfies c.ConnectivityOptions), {
  connectivity: 1,
  cut,
});
like<Iterable<c.Cut>>(c.primaryCuts(given, { maxSize: 2 } satisfies c.PrimaryCutOptions), [cut]);
like<c.GnkAugmentation>(c.augmentToGnk(given, { connectivity: 2 } satisfies c.GnkOptions), {
  document: saved,
  routerOrder: [],
});
like<c.RobustnessBounds>(c.robustnessBounds(given, tree), { cuts: 1n, sum: 1, bounds: [bound] });
like<c.SpanningTree>(c.spanningTree(given, tree), { branches: [], chords: [] });
like<c.FundamentalMatrix>(c.fundamentalCircuitMatrix(given), { rows: [], columns: [], entries: [[1]] });
like<c.CoverSequence<c.CircuitCoverStep>>(c.circuitCoverSequence(given, start), { steps: [], unmapped: [] });
like<c.CutsetCoverStep>(c.cutsetCoverSequence(given, start).steps[0], { branch: 'l', newChords: [] });
like<c.GeneralizedCutsetCoverStep[]>(c.generalizedCutsetCoverSequence(given).steps, []);
like<c.IncidenceSequence>(c.incidenceSequence(given), { datum: 'a', steps: [] });
like<c.KernelInfo>(c.kernelInfo(), { kernel: 'native', simd, threads: c.LIMITS.failures });
like<c.PoolInfo>(c.poolInfo(), { workers: 1, maxQueue: 1, running: 0, queued: 0 });
c.configurePool({ workers: 1 } satisfies c.PoolOptions);

const code: c.ErrorCode = 'INVALID_INPUT';
const at: c.DocumentPath = ['logical', 'links', 0];
export class MyError extends c.CrosslayerError {
  constructor() {
    super(code, 'bad', { path: at });
  }
}

const address: queue.QueueAddress = { redis: '' };
const submit: queue.SubmitOptions = { ...address, ...abortable };
export const onQueue: [Promise<c.Study>, Promise<c.Verification>, Promise<queue.QueueWorker>] = [
  queue.studyOnQueue({ ...submit, table } satisfies queue.QueueStudyOptions),
  queue.verifyOnQueue(given, { ...submit, shards: 2 } satisfies queue.QueueVerifyOptions),
  queue.startWorker({ ...address, lockTime: 1 } satisfies queue.WorkerOptions),
];

// A function of one argument also serves as a list's callback, which is handed an index too.
export const networks: c.Network[] = [saved, input].map(c.createNetwork);
export const sequences = networks.map(c.incidenceSequence);
export const tables = [c.provisionSync(given)].map(c.spareToCsv);
