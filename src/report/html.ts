/** Text that is already HTML. Whatever else enters a template is escaped, so users' ids and labels stay text. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

/** Not named `html`: formatters would then rewrite the templates' white space. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.reduce((text, part, at) => text + textOf(contents[at - 1]) + part));
}

function textOf(content: Content): string {
  if (content === false || content === undefined) return '';
  if (content instanceof Markup) return content.text;
  if (typeof content === 'object') return content.map(textOf).join('');
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** JSON in which no text can end the script element that holds it. */
export function embeddedJson(value: unknown): Markup {
  return new Markup(JSON.stringify(value).replaceAll('<', '\\u003c'));
}

/** A table whose first `left` columns hold text, and the others numbers. */
export function table(head: readonly string[], rows: readonly (readonly Content[])[], left = 1): Markup {
  const align = (column: number): Content => column >= left && markup` class="number"`;
  const titles = head.map((title, column) => markup`<th scope="col"${align(column)}>${title}</th>`);
  const body = rows.map(
    (row) => markup`<tr>${row.map((cell, column) => markup`<td${align(column)}>${cell}</td>`)}</tr>\n`,
  );
  return markup`<div class="scroll"><table><thead><tr>${titles}</tr></thead><tbody>\n${body}</tbody></table></div>`;
}

/** A bar beside a figure, filled to a share from 0 to 1. */
export function bar(share: number): Markup {
  const width = (100 * Math.max(0, Math.min(1, share))).toFixed(1);
  return markup`<svg class="bar" aria-hidden="true"><rect width="${width}%" height="100%"/></svg>`;
}
