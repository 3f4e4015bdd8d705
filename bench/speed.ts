import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { resolveGround } from '../core/grounds/materials.ts';
import { compare, type Enl } from '../core/metrics/enl.ts';
import { formatFrequency } from '../core/units.ts';
import { exactFarField } from '../emulator/far-field.ts';
import { readFarFields } from '../formats/read.ts';
import { writeFields } from '../formats/write.ts';
import { WHEELS_Z } from './car.ts';
import { mieErrorDb } from './coupling/sphere.ts';
import { COMMAND, type Measurement, median, runNode, sameFiles } from './measurement.ts';
import { dipolesOf, noisyScan, ON_THE_ROAD } from './noisy-scans.ts';
import { releaseCommand } from './release.ts';
import { measure as sphericalTransform } from './spherical.ts';

export const slow = true;

/** Each round has a vehicle of its own. */
const CASES = [
  { frequencyHz: 600e6, stepDeg: 1, rounds: 9 },
  { frequencyHz: 5.9e9, stepDeg: 0.5, rounds: 3 },
];

async function enlOf(path: string, frequencyHz: number, seed: number): Promise<Enl> {
  const [far] = await readFarFields(path);
  const ground = resolveGround('asphalt', frequencyHz);
  return compare(
    exactFarField({ sources: dipolesOf(seed), frequencyHz, grid: far.grid, ground, wheelsZ: WHEELS_Z }),
    far,
  );
}

/** One vehicle through the release, and through this build on one core, on two, and with its plan stored. */
async function round(folder: string, release: string, frequencyHz: number, stepDeg: number, seed: number) {
  const at = (name: string): string => join(folder, name);
  await writeFields(at('near.csv'), noisyScan(frequencyHz, stepDeg, seed));
  const run = (command: string, out: string, threads: number) =>
    runNode([command, 'transform', at('near.csv'), ...ON_THE_ROAD, '--out', at(out)], {
      // Extra certificates add a tenth of a second to the start of any Node.
      env: { ROADFIELD_CACHE: at('store'), ROADFIELD_THREADS: String(threads), NODE_EXTRA_CA_CERTS: undefined },
    });
  const afresh = (command: string, out: string, threads: number) => {
    rmSync(at('store'), { recursive: true, force: true });
    return run(command, out, threads);
  };
  const [old, single, empty] = [
    afresh(release, 'old.csv', 2),
    afresh(COMMAND, 'one.csv', 1),
    afresh(COMMAND, 'two.csv', 2),
  ];
  const stored = run(COMMAND, 'stored.csv', 2);
  if (!sameFiles(['one.csv', 'two.csv', 'stored.csv'].map(at)))
    throw new Error('the threads or the store changed a result');
  const [before, now] = [await enlOf(at('old.csv'), frequencyHz, seed), await enlOf(at('two.csv'), frequencyHz, seed)];
  const lossDb = Math.max(now.enlDb - before.enlDb, now.enlComplexDb - before.enlComplexDb);
  return { old, single, empty, stored, lossDb, enlDb: now.enlDb };
}

type Round = Awaited<ReturnType<typeof round>>;
type Run = 'old' | 'single' | 'empty' | 'stored';

function rowsOf(name: string, rounds: readonly Round[]): Measurement[] {
  const seconds = (run: Run): string => (median(rounds.map((each) => each[run].wallMs)) / 1000).toPrecision(3);
  const ratio = (what: string, slower: Run, quicker: Run, atLeast: number): Measurement => ({
    name: `${name}: ${what}`,
    value: median(rounds.map((each) => each[slower].wallMs / each[quicker].wallMs)),
    unit: '×',
    target: { atLeast },
    note: `${seconds(quicker)} s against ${seconds(slower)} s`,
  });
  return [
    ratio("speed over the release's, with an empty store", 'old', 'empty', 3),
    ratio('the same with the plan stored', 'old', 'stored', 6),
    ratio('two threads against one, with the same bytes', 'single', 'empty', 1.7),
    {
      name: `${name}: the worst ENL over the release's`,
      value: Math.max(...rounds.map(({ lossDb }) => lossDb)),
      unit: 'dB',
      target: { atMost: 0.5 },
      note: `worst enlDb ${Math.max(...rounds.map(({ enlDb }) => enlDb)).toFixed(1)}`,
    },
    {
      name: `${name}: memory`,
      value: rounds[0].empty.peakMb,
      unit: 'MB',
      note: `release: ${rounds[0].old.peakMb.toFixed(0)} MB`,
    },
  ];
}

async function surfaceSolver(): Promise<Measurement> {
  const start = performance.now();
  const errorDb = await mieErrorDb(11, 10);
  const name = 'the surface solver on a sphere of 3,630 unknowns: fill, factor and solve';
  return {
    name,
    value: (performance.now() - start) / 1000,
    unit: 's',
    note: `${errorDb.toFixed(1)} dB from Mie's series`,
  };
}

/** `transform` of noisy scans as whole processes, beside the release; then the other two costly kernels. */
export async function measure(): Promise<Measurement[]> {
  const folder = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  try {
    const release = releaseCommand(folder);
    const rows: Measurement[] = [];
    for (const { frequencyHz, stepDeg, rounds } of CASES) {
      const all: Round[] = [];
      for (let seed = 1; seed <= rounds; seed++) all.push(await round(folder, release, frequencyHz, stepDeg, seed));
      rows.push(...rowsOf(`${formatFrequency(frequencyHz)}, ${stepDeg}°`, all));
    }
    return [...rows, ...sphericalTransform().filter(({ target }) => target?.atLeast), await surfaceSolver()];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
