import { describe, expect, it } from 'vitest';
import { crosslayer } from '../support/cli.js';

const headings = (help) => help.match(/^\S.*:$/gm);

describe('--help', () => {
  const { stdout } = crosslayer(['--help']);

  it('puts every command in a group, the everyday ones first', () => {
    expect(headings(stdout).find((heading) => /commands/i.test(heading))).toBe('Everyday commands:');
    expect(headings(stdout)).not.toContain('Commands:');
  });

  it('gives each command an example that uses only its own flags', () => {
    const commands = [...stdout.matchAll(/^ {2}(?!help|generate)(\w+) \[options\]/gm)].map(([, name]) => name);
    expect(commands).toContain('map');
    for (const command of commands) {
      const [flags, examples] = crosslayer([command, '--help']).stdout.split('Examples:');
      expect(examples).toContain(`  crosslayer ${command}`);
      for (const flag of examples.match(/--[\w-]+/g) ?? []) expect(flags, command).toContain(` ${flag} `);
      const own = flags.split('Options:')[1]?.split('\n\n')[0] ?? '';
      expect(own.match(/^ {2}-/gm)?.length ?? 0, command).toBeLessThanOrEqual(12);
    }
  });
});
