import { extname } from 'node:path';
import type { Command } from 'commander';
import { writeWhole } from '../base/files.js';
import { sum } from '../base/lists.js';
import { refuseOption } from '../base/options.js';
import { formatNumber, listOf, plural, quote } from '../base/text.js';
import { exportNetwork, FORMATS, type ExportOptions } from '../formats/export.js';
import type { TableReading } from '../formats/reading.js';
import { hasPosition } from '../network/geography.js';
import type { Network } from '../network/network.js';
import type { OutputFlags } from './flags.js';
import { readInput, withInput, type InputFlags } from './input.js';
import { emit, warn } from './output.js';
import { withTrenches, withTrenchFlags, type TrenchFlags } from './trenches.js';

type ConvertFlags = InputFlags & OutputFlags & TrenchFlags & Pick<ExportOptions, 'to' | 'part'>;

export function addConvert(program: Command): void {
  withTrenchFlags(
    withInput(program.command('convert').description('read any supported format, and write it in another')),
  )
    .option('--to <format>', 'json, graphml, geojson or csv (default: by the extension of -o, or else json)')
    .option('--part <part>', 'write only the fibers, the links or the groups')
    .option('--json', 'print only JSON on standard output')
    .option('-o, --output <file>', 'write to a file')
    .action(convert);
}

function convert(file: string, flags: ConvertFlags): void {
  const tables: TableReading[] = [];
  const [given, { json, output, part }] = readInput(file, flags, (table) => tables.push(table));
  const [network, trenches] = withTrenches(given, flags);
  const described = (): string[] => [...summary(network, file), ...trenches, ...tables.flatMap(tableLines)];
  const to = flags.to ?? formatOf(output);
  if (to === 'json' && part === undefined) {
    const printed = json || (flags.to !== undefined && output === undefined);
    const hint = output === undefined ? ['Add --json to see the document, or -o FILE to write it.'] : [];
    return emit(network.document, { json: printed, output }, () => [...described(), ...hint]);
  }
  if (json && output === undefined && (to === 'csv' || to === 'graphml')) {
    refuseOption(`--json and --to ${to} both want standard output`, 'Drop one, or add -o.');
  }
  const text = exportNetwork(network, { to, part, onWarning: warn });
  if (output === undefined) return void process.stdout.write(text);
  // Excel reads a CSV as UTF-8 only if it starts with the mark.
  writeWhole(output, to === 'csv' && /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text);
  emit(network.document, { json }, () => [...described(), `Wrote ${output}.`]);
}

function formatOf(output = ''): (typeof FORMATS)[number] {
  const extension = extname(output).slice(1).toLowerCase();
  if (!['gml', 'xml', 'lgf', 'n2p', 'tsv', 'xlsx'].includes(extension))
    return FORMATS.find((name) => name === extension) ?? 'json';
  const cure = 'Name the file .json, .graphml, .geojson or .csv, or choose with --to.';
  refuseOption(`${output}: crosslayer does not write .${extension} files`, cure);
}

function summary({ document, layers }: Network, file: string): string[] {
  const { nodes, links: fibers } = document.physical;
  const placed = nodes.filter(hasPosition).length;
  const measured = placed > 0 || fibers.some(({ length }) => length !== undefined);
  const length = measured ? `total length ${formatNumber(sum(layers.length))}` : 'no lengths';
  const routed = layers.routes.filter(Boolean).length;
  const ipLayer = `${plural(layers.logical.nodes, 'router')}, ${plural(layers.routes.length, 'link')}, ${formatNumber(routed)} routed`;
  return [
    document.name ?? file,
    `  Plant:       ${plural(nodes.length, 'site')} (${formatNumber(placed)} with lon and lat), ${plural(fibers.length, 'fiber')}, ${length}`,
    `  IP layer:    ${layers.logical.nodes > 0 ? ipLayer : 'none; add one with --logical FILE'}`,
    `  Risk groups: ${layers.groups.length > 0 ? formatNumber(layers.groups.length) : 'none'}`,
  ];
}

function tableLines({ file, sheet, kind, matrix, rows, columns, unused }: TableReading): string[] {
  const where = sheet === undefined ? file : `${file}, sheet ${quote(sheet)}`;
  const size = matrix ? `a matrix with ${plural(rows, 'entry', 'entries')}` : plural(rows, 'row');
  const width = Math.max(6, ...columns.map(({ field }) => field.length));
  const lines = columns.map(({ name, field, units, convertedTo }) => {
    const converted = units?.some((unit) => unit !== convertedTo) ? `, converted to ${convertedTo}` : '';
    const bare = /^(?:length|maxLength|capacity|demand)$/.test(field) ? ', no unit stated' : '';
    const origin = matrix ? ({ source: 'its rows', target: 'its columns' }[field] ?? 'its cells') : quote(name);
    return `  ${field.padEnd(width)}  ${origin}${units ? `, in ${listOf(units)}${converted}` : bare}`;
  });
  if (unused.length > 0) lines.push(`  ${'unused'.padEnd(width)}  ${listOf(unused.map(quote), 40)}`);
  return [`${kind[0].toUpperCase()}${kind.slice(1)} from ${where} (${size})`, ...lines];
}
