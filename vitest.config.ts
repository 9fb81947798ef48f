import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';

const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.test.ts'))
  .map((file) => `test/${file.replaceAll('\\', '/')}`);

/** Loading src/ anew for each file costs a quarter of the run, so only those that mock or watch the process do. */
const needsOwnProcess = (file: string): boolean =>
  /^test\/(runtime|queue|milp)\//.test(file) ||
  /\bvi\.|process\.(on|once|chdir|emit)\b|process\.env\.\w+ =|configurePool/.test(readFileSync(file, 'utf8'));

export default defineConfig({
  test: {
    setupFiles: ['test/support/setup.ts'],
    // A guard against hangs, not a speed target: those live in bench/.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: '100%',
    projects: [
      { extends: true, test: { name: 'apart', include: files.filter(needsOwnProcess) } },
      {
        extends: true,
        test: { name: 'together', include: files.filter((file) => !needsOwnProcess(file)), isolate: false },
      },
    ],
  },
});
