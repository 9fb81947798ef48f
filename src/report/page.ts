import type * as Crypto from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileError } from '../base/files.js';
import { lazyRequire } from '../base/lazy.js';
import { packageFile } from '../base/package-file.js';
import { plural } from '../base/text.js';
import type { Layers } from '../network/layers.js';
import type { PageData } from './data.js';
import { embeddedJson, markup, Markup, type Content } from './html.js';

const crypto = lazyRequire<typeof Crypto>('node:crypto');

/** Wraps the sections in a page that holds its own script and style, and may load and run nothing else. */
export function page(title: string, layers: Layers, data: PageData, sections: Content): string {
  const [script, style] = ['report-page.js', 'report-page.css'].map(asset);
  const sources = `script-src ${digest(script)}; style-src ${digest(style)}`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Markup(`default-src 'none'; base-uri 'none'; form-action 'none'; ${sources}`)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}: survivability report</title>
<style>${style}</style>
</head>
<body>
<header><h1>${title}</h1><p>Survivability report · ${inventory(layers)}</p></header>
<main>
${sections}
</main>
<footer>Made by crosslayer. This file holds the whole report and uses no network.</footer>
<script type="application/json" id="data">${embeddedJson(data)}</script>
<script>${script}</script>
</body>
</html>
`.text;
}

function inventory({ plant, logical, groups }: Layers): string {
  const counts = { site: plant.nodes, fiber: plant.from.length, router: logical.nodes, link: logical.from.length };
  return Object.entries({ ...counts, 'risk group': groups.length })
    .flatMap(([noun, count]) => (count > 0 ? [plural(count, noun)] : []))
    .join(', ');
}

/** Built from ./browser by scripts/build-js.js. */
function asset(name: string): Markup {
  const file = packageFile('dist', name);
  try {
    return new Markup(readFileSync(file, 'utf8'));
  } catch (cause) {
    throw fileError('read', file, cause);
  }
}

function digest({ text }: Markup): string {
  return `'sha256-${crypto().createHash('sha256').update(text).digest('base64')}'`;
}
