// Makes the tutorial's workbook from the CSV files in examples/ireland: npx tsx scripts/write-workbook.ts
import { readFileSync, writeFileSync } from 'node:fs';
import AdmZip from 'adm-zip';

const SHEETS = { Sites: 'sites', Spans: 'spans', 'IP links': 'links' };
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATION = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

function cellXml(text: string, reference: string): string {
  if (text === '') return '';
  if (Number.isFinite(Number(text))) return `<c r="${reference}"><v>${text}</v></c>`;
  const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `<c r="${reference}" t="inlineStr"><is><t>${escaped}</t></is></c>`;
}

/** The files have no quoted cell, and at most 26 columns. */
function sheetXml(file: string): string {
  const lines = readFileSync(`examples/ireland/${file}.csv`, 'utf8').trim().split(/\r?\n/);
  const rows = lines.map((line, at) => {
    const cells = line.split(',').map((text, column) => cellXml(text, `${String.fromCharCode(65 + column)}${at + 1}`));
    return `<row r="${at + 1}">${cells.join('')}</row>`;
  });
  const columns = '<cols><col min="1" max="26" width="15" customWidth="1"/></cols>';
  return `<worksheet xmlns="${MAIN}">${columns}<sheetData>${rows.join('')}</sheetData></worksheet>`;
}

function relationsXml(type: string, targets: string[]): string {
  const each = targets.map((to, at) => `<Relationship Id="rId${at + 1}" Type="${RELATION}/${type}" Target="${to}"/>`);
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join('')}</Relationships>`;
}

const sheets = Object.entries(SHEETS).map(([name, file], at) => ({
  entry: `<sheet name="${name}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
  path: `worksheets/sheet${at + 1}.xml`,
  xml: sheetXml(file),
}));
const types = [
  '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
  `<Override PartName="/xl/workbook.xml" ContentType="${TYPE}.sheet.main+xml"/>`,
  ...sheets.map(({ path }) => `<Override PartName="/xl/${path}" ContentType="${TYPE}.worksheet+xml"/>`),
];
const entries = sheets.map(({ entry }) => entry);
const paths = sheets.map(({ path }) => path);
const parts = [
  ['[Content_Types].xml', `<Types xmlns="${SCHEMAS}/package/2006/content-types">${types.join('')}</Types>`],
  ['_rels/.rels', relationsXml('officeDocument', ['xl/workbook.xml'])],
  [
    'xl/workbook.xml',
    `<workbook xmlns="${MAIN}" xmlns:r="${RELATION}"><sheets>${entries.join('')}</sheets></workbook>`,
  ],
  ['xl/_rels/workbook.xml.rels', relationsXml('worksheet', paths)],
  ...sheets.map(({ path, xml }) => [`xl/${path}`, xml]),
];

const archive = new AdmZip();
for (const [name, xml] of parts) {
  const entry = archive.addFile(name, Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>\n${xml}`));
  // With a fixed date, the same sources give the same bytes.
  entry.header.time = new Date(1980, 0, 1);
}
writeFileSync(process.argv[2] ?? 'examples/ireland.xlsx', archive.toBuffer());
