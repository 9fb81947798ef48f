import type { SharedBackup } from '../../analysis/shared-backups.js';
import { named, plural } from '../../base/text.js';
import type { PageData } from '../data.js';
import { markup, type Markup } from '../html.js';
import { scenarioButton } from './buttons.js';

const MOST_LINKS = 20;
const MOST_RISKS = 5;

/** Which links have a backup, and what can still take one of them down alone. */
export function backupsPart(data: PageData, shared: readonly SharedBackup[] = []): Markup | undefined {
  const links = data.links.filter(({ backup }) => backup).map(({ id }) => id);
  if (links.length === 0) return undefined;
  const items = shared.slice(0, MOST_LINKS).map(({ link, risks }) => {
    const buttons = risks.slice(0, MOST_RISKS).map((risk) => markup` ${scenarioButton(data, [risk])}`);
    const more = risks.length > MOST_RISKS && ` and ${risks.length - MOST_RISKS} more`;
    return markup`<li>link ${link}:${buttons}${more}</li>`;
  });
  return markup`<p id="protected">There is a backup route for ${named('link', links)}. Such a link is down only when both its routes are.</p>
${shared.length > 0 && markup`<p class="harm">${plural(shared.length, 'backup shares a risk with its route', 'backups share a risk with their routes')}:</p>\n<ul id="shared-backups">${items}</ul>`}`;
}
