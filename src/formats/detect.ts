import { quote } from '../base/text.js';
import { isObject } from '../base/values.js';
import { interpret } from './attributes.js';
import type { Contents, Part, SiteList } from './contents.js';
import { placeSites } from './coordinates.js';
import { SITE_FIELDS } from './fields.js';
import { refuseForeignText } from './foreign.js';
import { jsonItems, parseJson } from './json.js';
import { readCsvEdges } from './readers/csv-edges.js';
import { readCsvGroups } from './readers/csv-groups.js';
import { readCsvSites } from './readers/csv-sites.js';
import { readDocument } from './readers/document.js';
import { isEdgeList, readEdgeList } from './readers/edge-list.js';
import { isGeojson, readGeojson } from './readers/geojson.js';
import { readGml } from './readers/gml.js';
import { isGnpy, readGnpy } from './readers/gnpy.js';
import { readGraphml } from './readers/graphml.js';
import { readKml } from './readers/kml.js';
import { readLgf } from './readers/lgf.js';
import { readNet2Plan } from './readers/net2plan.js';
import { isNodeLink, readNodeLink } from './readers/node-link.js';
import { isOfds, readOfds } from './readers/ofds.js';
import { readSndlibNative } from './readers/sndlib-native.js';
import { readSndlibXml } from './readers/sndlib-xml.js';
import { readSheets, readWorkbookSites } from './readers/workbook.js';
import type { TableKind } from './reading.js';
import { numberedLines, type Source } from './source.js';
import type { Sheet } from './tables/sheet.js';
import { child, parseXml } from './xml.js';

/** Tells the format from the content, never from the file's name, and reads it. */
export function readContents(
  content: string | Sheet[],
  source: Source,
  part: Part,
  replaced?: readonly TableKind[],
): Contents {
  if (typeof content !== 'string') return readSheets(content, source, part, replaced);
  const contents = readUnlessTable(content, source, part);
  if (contents) return contents;
  return part === 'groups' ? readCsvGroups({ content }, source) : { graph: readCsvEdges({ content }, source, part) };
}

/** A table of sites, or the sites of a plant in any other format. */
export function readSiteList(content: string | Sheet[], source: Source): SiteList {
  if (typeof content !== 'string') return readWorkbookSites(content, source);
  const contents = readUnlessTable(content, source, 'fibers');
  if (!contents) return readCsvSites({ content }, source, true);
  const { physical } = contents.document ?? {};
  const items = isObject(physical) ? jsonItems(physical.nodes, ['physical', 'nodes'], source) : contents.graph?.nodes;
  if (!items?.length) throw source.error(undefined, 'it has no sites. Give --sites a file that lists them.');
  const sites = interpret(items, SITE_FIELDS, source);
  placeSites(sites, source);
  return { items: sites, source, asked: true };
}

export function readUnlessTable(text: string, source: Source, part: Part): Contents | undefined {
  refuseForeignText(text, source);
  const start = opening(text);
  if (/^(?:\{|\[\s*(?:[[{"\]]|$))/.test(start)) return readJson(text, source, part);
  if (/^<[?!a-z]/i.test(start)) return readXml(text, source, part);
  if (/^(?:\?SNDlib|(?:META|NODES|LINKS|DEMANDS)\s*\(\s)/i.test(start)) return readSndlibNative(text, source, part);
  if (/^@(?:nodes|red_nodes|blue_nodes|edges|arcs|attributes|srlgs)\b/i.test(start)) return readLgf(text, source);
  if (/^(?:\w+\s+(?:"[^"]*"|[\d.]+)\s+)*graph\s*\[/i.test(start)) return readGml(text, source);
  if (isEdgeList(start)) return readEdgeList(text, source);
  return undefined;
}

/** The first characters after any comments. */
function opening(whole: string): string {
  for (const { text, offset } of numberedLines(whole)) {
    if (/^\s*(?:#|\/\/|$)/.test(text)) continue;
    const start = offset + text.search(/\S/);
    return whole.slice(start, start + 2000);
  }
  return '';
}

function readJson(text: string, source: Source, part: Part): Contents {
  const json = parseJson(text, source);
  if (isGeojson(json)) return readGeojson(json, source, part);
  if (isOfds(json)) return readOfds(json, source, part);
  if (isGnpy(json)) return readGnpy(json, source);
  if (part !== 'groups' && isNodeLink(json, part)) return readNodeLink(json, source);
  return readDocument(json, source, part);
}

function readXml(text: string, source: Source, part: Part): Contents {
  const root = parseXml(text, source);
  if (root.name === 'kml') return readKml(root, source, part);
  if (root.name === 'graphml') return readGraphml(root, source);
  if (root.name === 'network')
    return child(root, 'networkStructure') ? readSndlibXml(root, source, part) : readNet2Plan(root, source, part);
  throw source.error(
    root.line,
    `XML that starts with ${quote(root.name)} is not known. Give GraphML, KML, SNDlib or Net2Plan.`,
  );
}
