import { type Grid, regularGrid } from '../core/fields/grid.ts';
import { withHarmonics } from '../core/kernels/harmonics.ts';
import { dropIdlePlans, planBytes } from '../core/plan-cache.ts';
import { seededRandom } from '../core/random.ts';
import { analyzeValues } from '../core/waves/analysis.ts';
import { type SphericalWaves, zeroWaves } from '../core/waves/expansion.ts';
import { synthesize } from '../core/waves/synthesis.ts';
import { findPeer, type PeerRun, runPeer } from './ducc.ts';
import { bestOfMs, LIBRARY, type Measurement, runNode, timeMs } from './measurement.ts';

/** From small to large, because the arena keeps the size of the largest job so far. */
const CASES = [
  { order: 50, stepDeg: 1, runs: 30, speedUp: 1 },
  { order: 179, stepDeg: 1, runs: 10, speedUp: 2 },
  { order: 359, stepDeg: 0.5, runs: 4, speedUp: 2 },
];
/** The two take turns, with as many runs each, so that a busy moment falls on both. */
const ROUNDS = 4;

function randomWaves(order: number): SphericalWaves {
  const { normal } = seededRandom(1);
  const { te, tm } = zeroWaves(order);
  return { order, te: te.map(normal), tm: tm.map(normal) };
}

function relativeError(test: SphericalWaves, truth: SphericalWaves): number {
  let [error, power] = [0, 0];
  for (let at = 0; at < truth.te.length; at++) {
    error += (test.te[at] - truth.te[at]) ** 2 + (test.tm[at] - truth.tm[at]) ** 2;
    power += truth.te[at] ** 2 + truth.tm[at] ** 2;
  }
  return Math.sqrt(error / power);
}

function forgetPlans(): void {
  dropIdlePlans();
  dropIdlePlans();
}

/** Plans are built on first use. They hardly depend on the order, so order 1 builds them with little else to time. */
function planMs(grid: Grid): number {
  const values = synthesize(randomWaves(1), grid);
  const job = (): unknown => synthesize(analyzeValues(values, grid, 1), grid);
  const extras = Array.from({ length: 15 }, () => {
    forgetPlans();
    return timeMs(job) - timeMs(job);
  });
  return Math.max(0, extras.sort((a, b) => a - b)[extras.length >> 1]);
}

function measureCase(
  { order, stepDeg, runs, speedUp }: (typeof CASES)[number],
  peer: ReturnType<typeof findPeer>,
): Measurement[] {
  const grid = regularGrid(stepDeg);
  const [rows, columns] = [grid.thetaDeg.length, grid.phiDeg.length];
  const waves = randomWaves(order);
  const roundTrip = (): SphericalWaves => analyzeValues(synthesize(waves, grid), grid, order);
  forgetPlans();
  const error = relativeError(roundTrip(), waves);
  const planKb = planBytes() / 2 ** 10;
  const workMb = withHarmonics((arena) => arena.doubles.byteLength) / 2 ** 20;
  let ms = Infinity;
  let theirs: PeerRun | undefined;
  for (let round = 0; round < ROUNDS; round++) {
    ms = Math.min(ms, bestOfMs(runs, roundTrip));
    const run = 'python' in peer ? runPeer(peer.python, order, rows, columns, runs) : undefined;
    if (run && run.ms < (theirs?.ms ?? Infinity)) theirs = run;
  }
  const size = `N = ${order} on ${rows}×${columns}`;
  return [
    { name: `${size}: synthesis plus analysis`, value: ms, unit: 'ms', note: 'one thread, plan cached' },
    {
      name: `${size}: speed over ducc0's`,
      value: (theirs?.ms ?? NaN) / ms,
      unit: '×',
      target: { atLeast: speedUp },
      note: 'missing' in peer ? peer.missing : `ducc0 ${theirs?.version}: ${theirs?.ms.toFixed(1)} ms`,
    },
    {
      name: `${size}: error of the round trip`,
      value: error,
      unit: '',
      target: { atMost: 1e-12 },
      note: theirs && `ducc0: ${theirs.error.toExponential(1)}`,
    },
    {
      name: `${size}: plan`,
      value: planMs(grid),
      unit: 'ms',
      note: `${planKb.toFixed(0)} kB, beside ${workMb.toFixed(0)} MB of arena`,
    },
  ];
}

/** What a command pays: loading and compiling the kernels, the plans and the transform itself. */
function firstCall(): Measurement {
  const script = `
    import { farFieldOf, modeIndex, regularGrid } from ${LIBRARY};
    const ones = new Float64Array(modeIndex(50, 50) + 2).fill(1);
    const [waves, grid] = [{ order: 50, te: ones, tm: ones }, regularGrid(1)];
    const start = performance.now();
    farFieldOf(waves, grid);
    console.log(performance.now() - start);`;
  const times = Array.from({ length: 5 }, () => Number(runNode(['--input-type=module', '-e', script]).stdout));
  return { name: 'N = 50 on 181×360: first synthesis of a process', value: Math.min(...times), unit: 'ms' };
}

export function measure(): Measurement[] {
  const peer = findPeer();
  return [...CASES.flatMap((size) => measureCase(size, peer)), firstCall()];
}
