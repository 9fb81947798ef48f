// Formats that are not read. Each is named, since some would otherwise pass for a table.
import { numberedLines, type Source } from './source.js';

const AS_TABLE = 'List the fibers in a CSV file with the columns "source" and "target".';
const AS_GRAPH = 'Export the graph as GraphML or GML, or its edges as CSV.';
const AS_SHEET = 'Save it as .xlsx, or save the sheet as CSV.';
const AS_MAP = 'Export it as GeoJSON or KML in degrees, as with "ogr2ogr -t_srs EPSG:4326 plant.geojson FILE".';
const AS_JSON = 'Convert it to JSON with a list of "nodes" and one of "links", or list the fibers in a CSV file.';
const UNPACK = 'Unpack it first.';

type Format = readonly [sign: RegExp, name: string, cure: string];

/** By the first bytes, as Latin-1. */
/* eslint-disable no-control-regex -- binary signatures */
const BINARY: Format[] = [
  [/^\xd0\xcf\x11\xe0/, 'an old Excel workbook (.xls), or an Office file with a password', AS_SHEET],
  [/^PK\x03\x04.{26}mimetype.{0,60}opendocument\.spreadsheet/s, 'an OpenDocument spreadsheet (.ods)', AS_SHEET],
  [/^PK\x03\x04.{26}mimetype.{0,60}opendocument/s, 'an OpenDocument text or drawing', AS_TABLE],
  [/^\0\0\x27\x0a/, 'a shapefile', AS_MAP],
  [/^[\x03\x83\x8b\x30].[\x01-\x0c][\x01-\x1f].{3}\0.{4}\0\0/s, "a dBASE table, such as a shapefile's .dbf", AS_MAP],
  [/^SQLite format 3\0.{52}GP/s, 'a GeoPackage', AS_MAP],
  [/^SQLite format 3\0/, 'an SQLite database', AS_TABLE],
  [/^\0\x01\0\0Standard (?:Jet|ACE)/, 'an Access database', AS_TABLE],
  [/^PAR1\x15/, 'a Parquet file', AS_TABLE],
  [/^%PDF-/, 'a PDF', AS_TABLE],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF.{4}WEBP)/s, 'an image', AS_TABLE],
  [/^AC10\d\d\0/, 'an AutoCAD drawing (.dwg)', AS_MAP],
  [/^\x80[\x04\x05]\x95/, 'a Python pickle', AS_GRAPH],
  [/^(?:MATLAB \d\.\d MAT-file|\x89HDF|\x93NUMPY)/, 'a MATLAB, HDF5 or NumPy file', AS_TABLE],
  [/^7z\xbc\xaf/, 'a 7-Zip archive', UNPACK],
  [/^Rar!\x1a/, 'a RAR archive', UNPACK],
  [/^BZh\d1AY/, 'compressed with bzip2', UNPACK],
  [/^\xfd7zXZ/, 'compressed with xz', UNPACK],
  [/^\x28\xb5\x2f\xfd/, 'compressed with Zstandard', UNPACK],
  [/^.{257}ustar[\0 ]/s, 'a tar archive', UNPACK],
];
/* eslint-enable no-control-regex */

/** By the name of a file in a zip archive. */
const ZIPPED: Format[] = [
  [/^xl\/workbook\.bin$/, 'a binary Excel workbook (.xlsb)', AS_SHEET],
  [/^word\/document\.xml$/, 'a Word document', AS_TABLE],
  [/^ppt\/presentation\.xml$/, 'a PowerPoint presentation', AS_TABLE],
  [/^visio\/document\.xml$/, 'a Visio drawing', AS_TABLE],
  [/^Index\/Document\.iwa$/, 'an Apple Numbers or Pages file', AS_SHEET],
  [/^META-INF\/manifest\.xml$/, 'an OpenDocument file (.ods)', AS_SHEET],
  [/\.shp$/i, 'a zipped shapefile', AS_MAP],
  [/\.gdbtable$/i, 'a zipped geodatabase', AS_MAP],
];

/** By the root element's start tag. */
const MARKUP: Format[] = [
  [
    /^(?:mxfile|mxGraphModel)\b/,
    'a draw.io diagram',
    'Export its connections as a CSV file with the columns "source" and "target", or as GraphML.',
  ],
  [/^gexf\b/, 'GEXF', AS_GRAPH],
  [/^gxl\b/, 'GXL', AS_GRAPH],
  [/^graph\b.*xgmml/is, 'XGMML', AS_GRAPH],
  [/^svg\b/, 'an SVG drawing', AS_TABLE],
  [/^(?:html|head|body|table|meta)\b/i, 'an HTML page', `If it should be a download, fetch the raw file. ${AS_TABLE}`],
  [/^Workbook\b/, 'an Excel 2003 XML workbook', AS_SHEET],
  [/^document\b.*opendocument/s, 'a flat OpenDocument file (.fods)', AS_SHEET],
  [/^VisioDocument\b/, 'a Visio drawing', AS_TABLE],
  [/^osm\b/, 'OpenStreetMap XML', AS_MAP],
  [/^gpx\b/, 'GPX', AS_MAP],
  [/^FeatureCollection\b/, 'Geography Markup Language', AS_MAP],
];

/** By the text after any comments. */
const TEXT: Format[] = [
  [
    /^(?:strict\s+)?(?:di)?graph(?:\s+(?:"[^"]*"|[^\s{[]+))?\s*\{/i,
    'Graphviz DOT',
    'Convert it with "gv2gml", or list its edges as CSV.',
  ],
  [/^(?:(?:graph|flowchart) +(?:T[BD]|BT|LR|RL);? *\n|```mermaid)/, 'a Mermaid diagram', AS_TABLE],
  [/^```\w*\n\s*[[{<]/, 'a block of Markdown', 'Remove the first and the last line, which have ```.'],
  [/^@startuml/, 'a PlantUML diagram', AS_TABLE],
  [/^\*(?:network|vertices)\b/i, 'a Pajek network', AS_GRAPH],
  [/^\*node data/i, 'NetDraw VNA', AS_GRAPH],
  [/^nodedef>/i, 'GDF', AS_GRAPH],
  [/^dl[\s,]+n\s*=\s*\d/i, 'UCINET DL', AS_GRAPH],
  [/^LEDA\.GRAPH/, 'a LEDA graph', AS_GRAPH],
  [/^\(tlp\s/, 'a Tulip graph', AS_GRAPH],
  [/^(?:c(?: .*)?\n)*p [a-z]+ \d+ \d+\s*\n/, 'a DIMACS graph', AS_GRAPH],
  [/^Topology: \( \d+ Nodes/, 'a BRITE topology', AS_TABLE],
  [/^NODES \d+\s*\nlabel x y/, 'a REPETITA topology', AS_TABLE],
  [/^\{\\rtf/, 'an RTF document', AS_TABLE],
  [/^%PDF-/, 'a PDF', AS_TABLE],
  [/^0\s*\n\s*SECTION\s*\n/, 'an AutoCAD drawing (.dxf)', AS_MAP],
  [/^(?:--.*\n\s*)*(?:create table|insert into|drop table) /i, 'SQL', AS_TABLE],
  [/^\{.*\}\s*\n\s*\{/, 'JSON Lines', 'Put the objects in one list, as [{...}, {...}].'],
  [/^\{\s*"(?:ietf-network:networks|tapi-[\w-]+:[\w-]+)"\s*:/, 'an IETF or TAPI YANG topology', AS_JSON],
  [/^\{\s*"type"\s*:\s*"Topology"\s*,\s*"(?:objects|arcs|bbox|transform)"/, 'TopoJSON', AS_MAP],
  [/^(?:[\w-]+ = .*\n\s*)*\[\[?[a-z][\w.-]*\]\]?\s*\n\s*(?:[\w-]+ ?=|\[)/i, 'TOML or INI', AS_JSON],
];

const YAML_LINE = /^(?:---|%YAML|\s*(?:- +)?["']?[\w .$/-]{1,80}["']?:(?: |$)|\s*-(?: |$)| {2,}\S)/;

/** Refuses a binary file of a known kind. Workbooks, zip and gzip pass. */
export function refuseForeignBytes(content: Uint8Array, source: Source): void {
  refuse(BINARY, Buffer.from(content.subarray(0, 300)).toString('latin1'), source);
}

/** Refuses a zip archive that is another program's file, by the names in it. */
export function refuseForeignArchive(names: readonly string[], source: Source): void {
  for (const name of names) refuse(ZIPPED, name, source);
}

export function refuseForeignText(text: string, source: Source): void {
  const head = text.slice(0, 4000);
  if (/^%%MatrixMarket/.test(head)) throw refusal('a Matrix Market file', AS_TABLE, source);
  if (/^#.*\n# GMT \w{3} \w{3} /.test(head)) throw refusal('a NetworkX adjacency list', AS_GRAPH, source);
  const start = head.replace(/^(?:\s|(?:#|\/\/|%(?!PDF|YAML)).*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)+/, '');
  if (start.startsWith('<'))
    refuse(MARKUP, /<(?:\w+:)?([a-z][^>]*)/i.exec(start.replace(/<!--.*?-->/gs, ''))?.[1] ?? '', source);
  refuse(TEXT, start, source);
  if (/^[[{<]/.test(start)) return;
  if (isYaml(start)) throw refusal('YAML', AS_JSON, source);
  if (isTgf(text)) throw refusal('in the Trivial Graph Format (TGF)', AS_GRAPH, source);
}

function refuse(formats: readonly Format[], sample: string, source: Source): void {
  for (const [sign, name, cure] of formats) if (sign.test(sample)) throw refusal(name, cure, source);
}

function refusal(name: string, cure: string, source: Source): Error {
  return source.error(undefined, `it is ${name}, which is not read. ${cure}`);
}

/** A table may have a title such as "Network: core", but its rows are no keys or list items. */
function isYaml(start: string): boolean {
  const lines = start.split('\n').slice(0, start.length > 3000 ? -1 : undefined);
  const filled = lines.filter((line) => !/^\s*(?:#|$)/.test(line));
  const keyed = filled.filter((line) => /:(?: |$)|^\s*- /.test(line));
  const hasStructure = filled.some((line) => /^[ -]|:(?: [[{].*|\s*)$/.test(line));
  return hasStructure && 2 * keyed.length >= filled.length && filled.every((line) => YAML_LINE.test(line));
}

/** Nodes, each with its id first, then a line with only "#", then edges between those ids. */
function isTgf(text: string): boolean {
  const mark = /\n#[ \t]*\n/.exec(text);
  if (!mark) return false;
  const ids = new Set<string>();
  let edges = 0;
  for (const { text: line, offset } of numberedLines(text)) {
    const [first, second] = line.trim().split(/\s+/, 2);
    if (first === '' || first.startsWith('#')) continue;
    if (offset > mark.index) {
      if (!ids.has(first) || !ids.has(second)) return false;
      edges++;
    } else if (ids.has(first)) return false;
    else ids.add(first);
  }
  return edges > 0;
}
