import * as v from 'valibot';
import { documentError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { quote } from '../base/text.js';
import { isObject } from '../base/values.js';

// Each message completes "expected ...".

const AN_AMOUNT = 'a number that is not negative';
const amount = v.pipe(v.number(AN_AMOUNT), v.finite(AN_AMOUNT), v.minValue(0, AN_AMOUNT));
const id = v.string('an id');
const ids = v.array(id, 'a list of ids');
const A_COUNT = `a whole number from 1 to ${LIMITS.failures}`;

/** Valibot's records drop keys such as `constructor`, which are fair ids. */
const byId = v.custom<Record<string, unknown>>(isObject, 'an object with a number for each id');

const detour = v.object({ link: id, route: ids, carried: amount }, 'a detour with "link", "route" and "carried"');

const entry = v.object(
  {
    failed: ids,
    detours: v.array(detour, 'a list of detours'),
    affected: v.optional(amount),
    restored: v.optional(amount),
    unsavable: v.optional(ids),
    blocked: v.optional(ids),
  },
  'an object with "failed" and "detours"',
);

const cycleCover = v.object(
  {
    total: amount,
    links: byId,
    cycles: v.array(v.object({ fibers: ids, amount }, 'a cycle with "fibers" and "amount"'), 'a list of cycles'),
    unprotected: ids,
  },
  'an object with "total", "links", "cycles" and "unprotected"',
);

const GOALS = ['demand', 'spare', 'max-min', 'absolute-fairness', 'weighted-fairness'] as const;
const kind = v.picklist(['fibers', 'groups', 'sites'], 'fibers, groups or sites');
const A_LIST_OF_KINDS = 'a list of one or more of fibers, groups and sites';

const planSchema = v.object(
  {
    status: v.optional(v.string('text')),
    goal: v.optional(v.picklist(GOALS, `one of ${GOALS.join(', ')}`)),
    failures: v.optional(
      v.pipe(v.number(A_COUNT), v.integer(A_COUNT), v.minValue(1, A_COUNT), v.maxValue(LIMITS.failures, A_COUNT)),
    ),
    risks: v.optional(v.pipe(v.array(kind, A_LIST_OF_KINDS), v.minLength(1, A_LIST_OF_KINDS))),
    maxLength: v.optional(amount),
    objective: v.optional(amount),
    // Only shown, so a value of another shape is left alone.
    unplanned: v.fallback(v.optional(amount), undefined),
    weights: v.optional(v.object({ alpha: amount, beta: amount }, 'an object with "alpha" and "beta"')),
    traffic: v.optional(
      v.object(
        { demand: amount, carried: amount, affected: amount, restored: amount, unsavable: v.optional(amount) },
        'an object of totals',
      ),
    ),
    protection: v.optional(
      v.object({ pCycles: v.optional(cycleCover), ringCover: v.optional(cycleCover) }, 'an object'),
    ),
    carried: byId,
    spare: v.object({ total: amount, links: byId }, 'an object with "total" and "links"'),
    restoration: v.array(entry, 'a list of scenarios'),
  },
  'a plan with "carried", "spare" and "restoration"',
);

/** The parts of a saved plan that the checker reads. */
export type SavedPlan = v.InferOutput<typeof planSchema>;

/** Whether a document's `result` is meant as a plan, well formed or not. */
export function isPlan(result: unknown): boolean {
  return isObject(result) && ['restoration', 'carried', 'spare'].some((key) => key in result);
}

export function planError(path: readonly (string | number)[], problem: string): Error {
  return documentError(['result', ...path], `${problem} Run provision again, or remove "result".`);
}

export function readPlan(result: unknown): SavedPlan {
  const parsed = v.safeParse(planSchema, result, { abortEarly: true });
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  const path = issue.path?.map(({ key }) => key as string | number) ?? [];
  if (issue.path?.at(-1)?.origin === 'key') throw planError(path.slice(0, -1), `${quote(path.at(-1))} is missing.`);
  throw planError(path, `expected ${issue.message}, but found ${quote(issue.input)}.`);
}

/** The number for each of `known`, in its order, and 0 where there is none. */
export function readAmounts(given: Record<string, unknown>, known: readonly string[], path: string[]): Float64Array {
  const positions = new Map(known.map((name, at) => [name, at]));
  const amounts = new Float64Array(known.length);
  for (const [name, value] of Object.entries(given)) {
    const at = positions.get(name);
    if (at === undefined) throw planError(path, `the network has no ${quote(name)}.`);
    if (!v.is(amount, value)) throw planError([...path, name], `expected ${AN_AMOUNT}, but found ${quote(value)}.`);
    amounts[at] = value;
  }
  return amounts;
}
