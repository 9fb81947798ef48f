export type Cell = string | number | bigint | boolean | null | undefined;

/** Text that a spreadsheet would run as a formula, or our reader skip as a comment, with any apostrophes before it. */
const NEEDS_GUARD = /^'*(?:[\t\r]|\s*[=+\-@#＝＋－＠])/;

/** CSV as in RFC 4180, but with `\n` line ends. Text that looks like a formula gets an apostrophe and stays text. */
export function toCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => `${row.map(cellText).join(',')}\n`).join('');
}

function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = NEEDS_GUARD.test(cell) ? `'${cell}` : cell;
  // Spreadsheets in some locales split at semicolons or tabs.
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Removes the apostrophe that `toCsv` adds. */
export function unguard(cell: string): string {
  return cell.startsWith("'") && NEEDS_GUARD.test(cell) ? cell.slice(1) : cell;
}

const LIST_MARKS = /->|[;|,>→\n]/;

/** Several ids in one cell: separated by spaces where they are plain, and else as a JSON list. */
export function listCell(ids: readonly string[]): string {
  return ids.some((id) => LIST_MARKS.test(id) || /[\s[]/.test(id)) ? JSON.stringify(ids) : ids.join(' ');
}

/** The ids in one cell. A name that `isKnown` is never split; without that test, spaces split nothing. */
export function splitList(cell: string, isKnown?: (name: string) => boolean): string[] {
  if (cell.startsWith('[')) {
    try {
      return (JSON.parse(cell) as unknown[]).map((id) => (typeof id === 'string' ? id : JSON.stringify(id)));
    } catch {
      // Not JSON, so the bracket is part of a name.
    }
  }
  if (isKnown?.(cell)) return [cell];
  const parts = cell.split(LIST_MARKS).map((part) => part.trim());
  return parts.flatMap((part) => (!isKnown || isKnown(part) ? part : part.split(/\s+/))).filter((id) => id !== '');
}
