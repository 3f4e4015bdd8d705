import { describe, expect, it } from 'vitest';
import { roadfield, scratchFolder } from './run.ts';

const cwd = scratchFolder();

describe('roadfield check', () => {
  it('exits 1 on a failure, and prints a command that replays it', () => {
    const flags = ['--method', 'zp', '--limit', '-80', '--max-frequency', '110MHz', '--shrink-time', '1ms'];
    const { status, stdout } = roadfield(['check', ...flags], { cwd });
    expect(status).toBe(1);
    const [, enl] = /ENL (-\d+\.\d) dB/.exec(stdout);
    const replay = roadfield([.../roadfield (validate .*)/.exec(stdout)[1].split(' '), '--no-pdf'], { cwd });
    expect([replay.status, replay.stdout]).toEqual([1, expect.stringContaining(enl)]);
  });
});
