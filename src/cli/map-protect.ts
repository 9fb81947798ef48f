import { sharedBackupLines } from '../analysis/shared-backups.js';
import { plural } from '../base/text.js';
import type { MapResult } from '../mapping/map.js';
import type { ResultDocument } from '../network/document.js';
import { namesOf } from '../network/names.js';

export function protectedLines(routed: ResultDocument<MapResult>): string[] {
  const { protected: links = [], fewestProtected, protectedLowerBound, sharedBackups } = routed.result;
  const names = namesOf(routed);
  const bound = protectedLowerBound ? ` At least ${plural(protectedLowerBound, 'is', 'are')} needed.` : '';
  const proof = fewestProtected
    ? ' No fewer can do: that is proven.'
    : ` It is not proven that no fewer can do.${bound}`;
  const none = fewestProtected ? ['No link had to be given a backup.'] : [];
  return [
    ...(links.length > 0 ? [`Protected ${names.links(links)}.${proof}`] : none),
    ...sharedBackupLines(names, sharedBackups),
  ];
}
