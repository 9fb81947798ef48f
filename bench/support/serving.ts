// Makes the calls of one load, in a loop or from many clients, for as long as its parent says each time.
import { once } from 'node:events';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { range } from '../../src/base/lists.js';
import { createNetwork, map, mapSync, type NetworkDocument, type NetworkInput } from '../../src/index.js';
import { peakKilobytes } from './peak-memory.js';

export interface Load {
  documents: NetworkDocument[];
  /**
   * `new documents` differ by a name from all before them, so that no worker knows one again. Their plants do repeat,
   * so the caller's thread copies those where it would read a new one.
   */
  form: 'documents' | 'new documents' | 'Networks';
  /** None for a loop of `mapSync`. */
  clients?: number;
}

export interface Turn {
  calls: number;
  seconds: number;
  cpuSeconds: number;
  /** The 99th percentile. */
  delayMilliseconds: number;
  megabytes: number;
  /** Each document's last result, without its name. */
  results: unknown[];
}

const [{ documents, form, clients }] = (await once(process, 'message')) as [Load];
const networks = form === 'Networks' ? documents.map((document) => createNetwork(document)) : documents;
let named = 0;

function inputAt(at: number): NetworkInput {
  return form === 'new documents' ? { ...documents[at], name: String(named++) } : networks[at];
}

/** Goes through all inputs until the time is up. */
async function serve(seconds: number): Promise<Turn> {
  const results: object[] = [];
  const delay = monitorEventLoopDelay({ resolution: 1 });
  const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
  let calls = 0;
  const client = async (): Promise<void> => {
    while (calls % documents.length !== 0 || performance.now() < start + 1000 * seconds) {
      const at = calls++ % documents.length;
      results[at] = clients ? await map(inputAt(at)) : mapSync(inputAt(at));
    }
  };
  delay.enable();
  await Promise.all(range(clients ?? 1).map(client));
  delay.disable();
  const { user, system } = process.cpuUsage(cpuBefore);
  return {
    calls,
    seconds: (performance.now() - start) / 1000,
    cpuSeconds: (user + system) / 1e6,
    delayMilliseconds: delay.percentile(99) / 1e6,
    megabytes: peakKilobytes() / 1024,
    results: results.map((result) => ({ ...result, name: undefined })),
  };
}

process.on('message', (seconds: number) => void serve(seconds).then((turn) => process.send?.(turn)));
process.send?.('ready');
