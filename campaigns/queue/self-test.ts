import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { CaseThread } from '../threads/case-thread.ts';

/** Small, and yet through every kernel that a scenario of dipoles needs. */
const KNOWN_CASE = {
  frequency: 1e8,
  range: { step: 10 },
  sources: [{ type: 'electric-dipole', position: [0.2, 0.1, 0.3], moment: [0, 0, 1] }],
  methods: ['eqc'],
  limits: { eqc: -30 },
};

/** Why this machine cannot compute cases on that thread; undefined if it can. */
export async function defectOf(thread: CaseThread): Promise<string | undefined> {
  try {
    const folder = await mkdtemp(join(tmpdir(), 'roadfield-worker-'));
    await writeFile(join(folder, 'test'), 'test').finally(() => rm(folder, { recursive: true, force: true }));
  } catch (error) {
    return `its temporary folder ${tmpdir()} cannot be used (${(error as Error).message})`;
  }
  try {
    // A table is read by a kernel of its own.
    (await import('../../formats/bytes/decimals.ts')).decimals();
  } catch (error) {
    return `it cannot read tables (${(error as Error).message.split('\n')[0]})`;
  }
  const outcome = await thread.run({ document: KNOWN_CASE, name: 'self-test', folder: tmpdir(), plan: '', files: [] });
  if ('error' in outcome) return `a known case fails (${outcome.error.split('\n')[0]})`;
  return outcome.results.every(({ pass }) => pass) ? undefined : 'a known case comes out wrong';
}
