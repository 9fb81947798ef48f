// Fibers, links and sites that a file marks as not in service. Counted, they make a network look safer than it is.
import { formatNumber, listOf, plural, quote } from '../base/text.js';
import type { Extensible } from '../network/document.js';
import { cellText, MISSING, NO, YES } from './attributes.js';
import type { Item } from './contents.js';
import { bareName, PERHAPS_ID } from './fields.js';
import { isServiceDateName, whenIs } from './service-dates.js';

const STATUS =
  /status$|^status|lifecycle|^(?:(?:oper|admin|service|build|construction|link|fiber|fibre|span)[a-z]*state|zustand|estado|statut|[eé]tat|stato)$/;
/** These as often hold something else, such as Texas. */
const PERHAPS_STATUS = /^(?:state|phase|stage|condition)$/;
/** These tell a status only where they hold one of `PLAINLY_OUT`. */
const CATEGORY =
  /^(?:(?:link|fiber|fibre|span|cable|route)?(?:type|class|category)|usage|use|build|service|oper|layer|availability)$/;
const PLAINLY_OUT =
  /^(?:planned|proposed|future|under construction|retired|decommissioned|abandoned|out of service|not in service|down)$/i;
const SAYS_IN = /^(?:is)?(?:active|inservice|enabled|up|operational|live|built|inuse)$/;
const SAYS_OUT =
  /^(?:is)?(?:planned|proposed|retired|decommissioned|down|disabled|inactive|abandoned|outofservice|deleted|removed)$/;
const OUT =
  /\b(?:plan(?:ned|ning)?|geplant|propos|future|design|draft|pending|order(?:ed)?\b|(?:de)?provisioning|staged|construction|build\b|in progress|decom|retire|remov|abandon|cancel|ceased|terminated|obsolete|disconnect|dismantl|expired|deleted|down\b|off(?:line)?\b|inactive|deactiv|disabled|fail(?:ed|ing|ure)?\b|fault|broken|dead\b|hors service|fuera de servicio|au(?:ß|ss)er betrieb|stillgelegt|cut\b|damaged|out of\b|oos\b|maintenance|suspended|unavailable|not (?:yet|in|built|activ|install|operat|ready|avail|connect|us|start|live|work)|non ?operational)/;
const IN =
  /^(?:active|aktiv|activo|actif|up|on|ok|live|lit|dark|in ?(?:service|use|operation|production|betrieb)|en servic(?:e|io)|is|operational|operating|production|connected|installed|existing|(?:as )?built|completed?|commissioned|deployed|enabled|available|working|online|normal|ready|used|spare|leased|owned|current|provisioned)$/;
const UNBUILT =
  /plan|propos|future|design|draft|pending|order|construction|build|candidate|quote|offer|not.?(?:yet|built)/i;
const GIVEN_UP = /cancel|abandon|reject|withdrawn|expired|retire|decom/i;
const END_DATE = /^(?:date)?(?:retire|decom|disconnect|remov|abandon|ceas)[a-z]*(?:on|at|date)$/;
export const REMARK = /^(?:note|remark|comment|description)s?$/;
/** As in "A - B (planned)". */
const ASIDE = /[([]([^()[\]]+)[)\]]$/;
const SAYS_SO =
  /\b(?:decommissioned|retired|abandoned|planned|out of service|not in service|not (?:yet )?built|(?:is|cut|down) (?:cut|down|since))\b/i;
const UNDATED = /^tb[acd]$/;
const MOST_NAMED = 5;

type Verdict = 'in' | 'out' | 'unknown';

/** How to judge the values under a name, if it is one that tells a status. */
function judgeFor(name: string): ((value: unknown) => Verdict) | undefined {
  const bare = bareName(name);
  const text = (value: unknown): string => cellText(value).trim();
  if (SAYS_IN.test(bare) || isServiceDateName(name)) {
    return (value) => {
      const [says, when] = [text(value).toLowerCase(), whenIs(text(value))];
      if (when === 'future' || (SAYS_IN.test(bare) ? NO.test(says) || OUT.test(says) : PLAINLY_OUT.test(says)))
        return 'out';
      if (when) return when === 'past' ? 'in' : 'unknown';
      const isClear = SAYS_IN.test(bare) || IN.test(says) || YES.test(says) || MISSING.test(says);
      return isClear && !UNDATED.test(says) ? 'in' : 'unknown';
    };
  }
  if (SAYS_OUT.test(bare)) {
    return (value) => {
      if (YES.test(text(value))) return 'out';
      return NO.test(text(value)) || MISSING.test(text(value)) ? 'in' : 'unknown';
    };
  }
  if (bare === 'name')
    return (value) => (PLAINLY_OUT.test(ASIDE.exec(text(value).slice(-30))?.[1] ?? '') ? 'out' : 'in');
  if (CATEGORY.test(bare)) return (value) => (PLAINLY_OUT.test(text(value)) ? 'out' : 'in');
  if (END_DATE.test(bare)) return (value) => (MISSING.test(text(value)) ? 'in' : 'unknown');
  if (REMARK.test(bare)) return (value) => (SAYS_SO.test(text(value)) ? 'unknown' : 'in');
  const certain = STATUS.test(bare) && !bare.startsWith('unused');
  if (!certain && !PERHAPS_STATUS.test(bare)) return undefined;
  return (value) => {
    const words = text(value)
      .slice(0, 100)
      .normalize('NFKC')
      .replace(/(?<=[a-z])(?=[A-Z])|[_-]/g, ' ')
      .replace(/\.$/, '')
      .toLowerCase();
    if (OUT.test(words) || (certain && /^(?:false|no)$/.test(words))) return 'out';
    return !certain || IN.test(words) || MISSING.test(words) || /^(?:true|yes)$/.test(words) ? 'in' : 'unknown';
  };
}

/** Whether a table's column tells a status, by its name or else by its values. */
export function isStatusName(name: string, items: readonly Item[]): boolean {
  const judge = judgeFor(name);
  if (!judge) return false;
  return (
    STATUS.test(bareName(name)) ||
    SAYS_IN.test(bareName(name)) ||
    items.some(({ values }) => judge(values[name]) === 'out')
  );
}

/** Whether this value under this name takes something out of service. */
export function isOut(name: string, value: unknown): boolean {
  return value !== undefined && judgeFor(name)?.(value) === 'out';
}

function isToCome(name: string, value: unknown): boolean {
  return (isServiceDateName(name) || SAYS_IN.test(bareName(name))) && whenIs(cellText(value).trim()) === 'future';
}

/** Whether this value under this name says only that something is not built yet. */
export function saysUnbuilt(name: string, value: unknown): boolean {
  if (!judgeFor(name)) return false;
  if (isServiceDateName(name) || isToCome(name, value)) return !GIVEN_UP.test(cellText(value));
  const says = typeof value === 'string' ? value : '';
  return !GIVEN_UP.test(says) && (UNBUILT.test(says) || /^(?:is)?(?:planned|proposed|built)$/.test(bareName(name)));
}

interface Marked {
  at: number;
  key: string;
}

/** The items that are out of service, and those whose status is not understood. */
function survey(items: readonly Extensible[], keys: Iterable<string>): Record<'out' | 'unknown', Marked[]> {
  const judges = [...keys].flatMap((key) => {
    const judge = judgeFor(key);
    return judge ? [{ key, judge, known: new Map<unknown, Verdict>() }] : [];
  });
  const found: Record<Verdict, Marked[]> = { in: [], out: [], unknown: [] };
  if (judges.length === 0) return found;
  items.forEach((item, at) => {
    for (const { key, judge, known } of judges) {
      const value = item[key];
      if (value === undefined || value === null) continue;
      const verdict = known.get(value) ?? judge(value);
      known.set(value, verdict);
      if (verdict !== 'in') found[verdict].push({ at, key });
      if (verdict === 'out') return;
    }
  });
  return found;
}

/** One list of a document, with the keys that its items have and that may be judged. */
export interface Listed {
  noun: 'site' | 'fiber' | 'link';
  items: readonly Extensible[];
  keys: readonly string[];
  warn: (at: number, message: string) => void;
}

/** The id, with the name by which an inventory knows the item. */
function nameOf(item: Extensible): string {
  const key = Object.keys(item).find((own) => own === 'label' || PERHAPS_ID.test(bareName(own)));
  const [id, other] = [quote(item.id), key === undefined ? undefined : item[key]];
  if (typeof other === 'string' && other !== item.id) return `${id} (${quote(other)})`;
  return typeof item.source === 'string' ? `${id} (${quote(item.source)} to ${quote(item.target)})` : id;
}

/** Warns of what is out of service, and returns its ids. */
export function findOutOfService({ noun, items, keys, warn }: Listed, leftOut: boolean): Set<unknown> {
  const { out, unknown } = survey(items, keys);
  const isMarked = new Set(out.map(({ at }) => at));
  // Under any other name, "planned" may as well speak of an upgrade.
  for (const key of keys.filter((own) => !judgeFor(own) && !own.startsWith('unused '))) {
    const at = items.findIndex(
      ({ [key]: value }, own) => typeof value === 'string' && PLAINLY_OUT.test(value) && !isMarked.has(own),
    );
    if (at < 0) continue;
    const cure = `If that is its status, call it "status", or in a table pass --columns ${quote(`status=${key}`)}.`;
    warn(
      at,
      `${noun} ${nameOf(items[at])} has ${quote(key)}: ${quote(items[at][key])}, and counts as in service. ${cure}`,
    );
  }
  if (unknown.length > 0) {
    const [{ at, key }] = unknown;
    const values = [...new Set(unknown.map((marked) => quote(items[marked.at][marked.key])))];
    const [shown, isDate] = [listOf(values, MOST_NAMED), isServiceDateName(key)];
    const problem = isDate
      ? `${quote(key)} tells when service starts, and ${shown} may be still to come`
      : `${quote(key)} looks like a status, but ${shown} ${values.length > 1 ? 'are' : 'is'} not known`;
    const cure = isDate
      ? 'Write the day as YYYY-MM-DD, or "planned".'
      : 'Write "active", "planned", "retired" or "down".';
    warn(
      at,
      `${problem}, so ${plural(unknown.length, noun)} with it ${unknown.length > 1 ? 'count' : 'counts'} as in service. ${cure}`,
    );
  }
  if (out.length > 0) {
    const states = out.slice(0, MOST_NAMED).map(({ at, key }) => {
      const value = items[at][key];
      const isWord = STATUS.test(bareName(key)) && typeof value === 'string' && !NO.test(value);
      return `${nameOf(items[at])} ${isWord ? `is ${quote(value)}` : `has ${quote(key)}: ${quote(value)}`}${isToCome(key, value) ? ' (in the future)' : ''}`;
    });
    if (out.length > MOST_NAMED) states.push(`${formatNumber(out.length - MOST_NAMED)} more are not in service either`);
    const them =
      noun === 'site' ? `${out.length > 1 ? 'their' : 'its'} fibers and links` : out.length > 1 ? 'them' : 'it';
    const outcome = leftOut
      ? `That leaves ${them} out.`
      : `The answer counts on ${them} all the same; --active-only leaves ${them} out.`;
    warn(out[0].at, `${noun} ${listOf(states)}. ${outcome}`);
  }
  return new Set(out.map(({ at }) => items[at].id));
}
