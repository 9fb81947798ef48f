import { dirname, join, resolve } from 'node:path';
import { CrosslayerError } from './errors.js';
import { packageFile } from './package-file.js';

export interface ThreadSettings {
  readonly filename: string;
  readonly execArgv: string[];
  readonly env: Record<string, string>;
}

/** Node resolved the paths in its flags at its start, and the process may change folder later. */
const FIRST_FOLDER = process.permission ? process.cwd() : '';

/**
 * How to start the thread in dist/NAME-thread.js. The host's flags and preloads, such as --input-type or a loader, are
 * not meant for it, but the limits of Node's permission model are.
 */
export function threadSettings(name: string): ThreadSettings {
  const filename = packageFile('dist', `${name}-thread.js`);
  if (!process.permission) return { filename, execArgv: [], env: {} };
  if (!process.permission.has('worker')) {
    const problem = "This needs a worker thread, which Node's permission model denies.";
    throw new CrosslayerError('PRECONDITION', `${problem} Start Node with --allow-worker.`);
  }
  return { filename, execArgv: permissionFlags(filename), env: {} };
}

/** Node cannot list its grants, so the flags only suggest them, and each is passed on only if this thread holds it. */
function permissionFlags(filename: string): string[] {
  const words = [...wordsOf(process.env.NODE_OPTIONS ?? ''), ...process.execArgv];
  const given = (flag: string): string[] =>
    words.flatMap((word, at) => {
      const [name, ...value] = word.split('=');
      if (name.replaceAll('_', '-') !== flag) return [];
      return [value.length > 0 ? value.join('=') : (words[at + 1] ?? '')];
    });
  const grants = (access: 'read' | 'write', more: string[]): string[] => {
    const scope = `fs.${access}`;
    const named = given(`--allow-fs-${access}`);
    // Asked without a path, Node 20 says yes if anything at all is granted.
    if (named.includes('*') && process.permission.has(scope, resolve('/*'))) return [`--allow-fs-${access}=*`];
    const paths = new Set([...named.map((path) => resolve(FIRST_FOLDER, path)), ...more]);
    const held = [...paths].filter((path) => process.permission.has(scope, path));
    return outermost(held).map((path) => `--allow-fs-${access}=${path}`);
  };
  // These cover the usual grants of a configuration file, whose flags cannot be seen.
  const around = [...foldersAbove(filename), ...foldersAbove(join(FIRST_FOLDER, '*'))].map((path) => join(path, '*'));
  const known = process.allowedNodeEnvironmentFlags;
  return [
    known.has('--permission') ? '--permission' : '--experimental-permission',
    ...grants('read', around),
    ...grants('write', around),
    // The solver runs on a further thread.
    '--allow-worker',
    ...(addonsAllowed() ? ['--allow-addons'] : []),
    // The host has had Node's warnings about these flags.
    '--no-warnings',
  ];
}

/** Node aborts on some grants that repeat one another, such as a folder with and without its "*". */
function outermost(paths: string[]): string[] {
  const covers = (outer: string, path: string): boolean =>
    outer !== path && outer.endsWith('*') && join(path, '/').startsWith(outer.slice(0, -1));
  return paths.filter((path) => !paths.some((outer) => covers(outer, path)));
}

/** Older versions of Node cannot be asked, but refuse before they look at the arguments. */
function addonsAllowed(): boolean {
  try {
    (process.dlopen as () => void)();
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ERR_MISSING_ARGS';
  }
  return false;
}

function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

/** Splits NODE_OPTIONS as Node does: at spaces outside double quotes, within which a backslash escapes. */
function wordsOf(text: string): string[] {
  const words = text.match(/(?:[^ "]|"(?:\\.|[^"\\])*")+/g) ?? [];
  return words.map((word) =>
    word.replace(/"((?:\\.|[^"\\])*)"/g, (_, quoted: string) => quoted.replace(/\\(.)/g, '$1')),
  );
}
