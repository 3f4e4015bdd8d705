import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const SETTING = 'ROADFIELD_DUCC_PYTHON';
const SCRIPT = fileURLToPath(new URL('ducc-peer.py', import.meta.url));

export interface PeerRun {
  readonly version: string;
  /** The best time of synthesis plus analysis. */
  readonly ms: number;
  /** The relative rms error of the round trip. */
  readonly error: number;
}

/** A Python that has ducc0: the one that the setting names, or else one on PATH. Failing that, what to do. */
export function findPeer(): { python: string } | { missing: string } {
  const named = process.env[SETTING];
  const python = (named ? [named] : ['python3', 'python']).find(
    (program) => spawnSync(program, ['-c', 'import ducc0, numpy']).status === 0,
  );
  if (python) return { python };
  const cause = named ? `${SETTING} names no Python that can import it` : `set ${SETTING} to a Python that has it`;
  return { missing: `ducc0 is missing: ${cause}` };
}

export function runPeer(python: string, order: number, rows: number, columns: number, runs: number): PeerRun {
  const args = [SCRIPT, ...[order, rows, columns, runs].map(String)];
  const { status, stdout, stderr } = spawnSync(python, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`ducc0 failed: ${stderr}`);
  return JSON.parse(stdout);
}
