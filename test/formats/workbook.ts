// Writes small workbooks and archives, as a spreadsheet would.
import AdmZip from 'adm-zip';

type Cell =
  string | number | null | { value?: string | number; formula?: string; style?: keyof typeof STYLES; type?: string };
export interface SheetSpec {
  rows: Cell[][];
  merges?: string[];
  hidden?: boolean;
  hiddenRows?: number[];
}

const STYLES = { percent: 1, padded: 2, miles: 3, struck: 4, date: 5 };
const STYLE_XML = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/><numFmt numFmtId="165" formatCode="0.0 &quot;mi&quot;"/></numFmts>
<fonts><font/><font><strike/></font></fonts><cellXfs><xf numFmtId="0" fontId="0"/><xf numFmtId="10"/><xf numFmtId="164"/><xf numFmtId="165"/>
<xf numFmtId="0" fontId="1"/><xf numFmtId="14"/></cellXfs></styleSheet>`;
const escape = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

export function zip(files: Record<string, string | Buffer>) {
  const archive = new AdmZip();
  for (const [name, content] of Object.entries(files)) archive.addFile(name, Buffer.from(content));
  return archive.toBuffer();
}

export function workbook(sheets: Record<string, Cell[][] | SheetSpec>) {
  const strings: string[] = [];
  const cellXml = (cell: Cell, reference: string) => {
    if (cell === null) return '';
    const { value, formula, style, type } =
      typeof cell === 'object' ? cell : ({ value: cell } as Exclude<Cell, string | number | null>);
    const shared = typeof value === 'string' && !type;
    const kind = shared ? 's' : (type ?? 'n');
    const saved = value === undefined ? '' : `<v>${shared ? strings.push(value) - 1 : value}</v>`;
    return `<c r="${reference}" t="${kind}" s="${style ? STYLES[style] : 0}">${formula ? `<f>${formula}</f>` : ''}${saved}</c>`;
  };
  const specs = Object.entries(sheets).map(
    ([name, sheet]) => ({ name, ...(Array.isArray(sheet) ? { rows: sheet } : sheet) }) as SheetSpec & { name: string },
  );
  const parts = specs.map(({ rows, merges = [], hiddenRows = [] }, at) => {
    const data = rows.map((cells, row) => {
      const inner = cells.map((cell, column) => cellXml(cell, `${String.fromCharCode(65 + column)}${row + 1}`));
      return `<row r="${row + 1}" hidden="${Number(hiddenRows.includes(row + 1))}">${inner.join('')}</row>`;
    });
    const merged = merges.map((range) => `<mergeCell ref="${range}"/>`).join('');
    return [
      `xl/worksheets/s${at}.xml`,
      `<worksheet><sheetData>${data.join('')}</sheetData><mergeCells>${merged}</mergeCells></worksheet>`,
    ];
  });
  const relation = (id: string, type: string, target: string) =>
    `<Relationship Id="${id}" Type="relationships/${type}" Target="${target}"/>`;
  const listed = specs.map(
    ({ name, hidden }, at) => `<sheet name="${escape(name)}" r:id="r${at}" state="${hidden ? 'hidden' : 'visible'}"/>`,
  );
  const related = specs.map((_, at) => relation(`r${at}`, 'worksheet', `worksheets/s${at}.xml`));
  return zip({
    '[Content_Types].xml': '<Types/>',
    'xl/workbook.xml': `<workbook xmlns:r="r"><sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${related.join('')}${relation('s', 'sharedStrings', '/xl/sharedStrings.xml')}${relation('t', 'styles', 'styles.xml')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><r><t>${escape(text)}</t></r><rPh><t>kana</t></rPh></si>`).join('')}</sst>`,
    'xl/styles.xml': STYLE_XML,
    ...Object.fromEntries(parts),
  });
}
