// Whole sweeps as processes: what a second thread gains, and what ten times the cases take in memory.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { CAR } from './car.ts';
import { COMMAND, type Measurement, type ProcessCost, runNode } from './measurement.ts';

export const slow = true;

type Sweep = (campaign: object, threads: number, under?: string[]) => ProcessCost & { readonly results: string };

const CLOUD = {
  vehicle: { box: CAR },
  sources: [{ type: 'dipole-cloud', box: CAR, count: 12, seed: 1 }],
  // Its plans are quick, which leaves the sweep's own costs the most room to show.
  settings: { eqc: { hull: 'cylinder' } },
};

function threads(sweep: Sweep): Measurement[] {
  const campaign = {
    scenario: CLOUD,
    vary: {
      frequency: { from: '200 MHz', to: '600 MHz', count: 8 },
      'range.thetaMax': [100, 110, 120],
      'sources[0].seed': { from: 1, to: 10, count: 10 },
    },
  };
  // By turns, and the quickest of each: other work on the machine can only add time.
  const turns = [1, 2].map(() => [sweep(campaign, 1), sweep(campaign, 2)]);
  const [one, two] = [0, 1].map((i) => turns.map((turn) => turn[i]).reduce((a, b) => (b.wallMs < a.wallMs ? b : a)));
  if (one.results !== two.results) throw new Error('one thread and two gave different results.json');
  const pin = ['taskset', '-c', '0'];
  const pinned = spawnSync(pin[0], [...pin.slice(1), 'true']).status === 0 ? sweep(campaign, 1, pin) : undefined;
  const enough = availableParallelism() >= 2;
  return [
    { name: 'sweep of 240 cases of a car on 24 plans, one thread', value: one.wallMs / 1000, unit: 's' },
    {
      name: 'sweep on two threads, speed against one',
      value: enough ? one.wallMs / two.wallMs : Number.NaN,
      unit: '×',
      target: { atLeast: 1.7 },
      note: enough ? 'the same results.json, byte for byte' : 'this machine has one core',
    },
    {
      name: 'the same against one thread that is held to one core',
      value: enough && pinned ? pinned.wallMs / two.wallMs : Number.NaN,
      unit: '×',
      target: { atLeast: 1.7 },
      ...(!(enough && pinned) && { note: 'it takes two cores and taskset' }),
    },
    {
      name: 'sweep on one thread, cores kept busy',
      value: one.cpuMs / one.wallMs,
      unit: 'cores',
      note: "what is over 1 is V8's compiler and collector, on the core that a second thread would use",
    },
  ];
}

/** No two cases share a plan, which is the hardest for the caches. */
function memory(sweep: Sweep): Measurement[] {
  const [few, many] = [100, 1000].map((count) => {
    const vary = { frequency: { from: '70 MHz', to: '100 MHz', count } };
    return sweep({ scenario: { ...CLOUD, range: { step: 10 }, methods: ['eqc'] }, vary }, 2).peakMb;
  });
  return [
    { name: 'sweep of 100 frequencies on two threads, peak memory', value: few, unit: 'MB' },
    { name: 'sweep of 1,000 frequencies, memory against 100', value: many / few, unit: '×', target: { atMost: 1.25 } },
  ];
}

export function measure(): Measurement[] {
  const folder = mkdtempSync(join(tmpdir(), 'roadfield-bench-'));
  const sweep: Sweep = (campaign, count, under) => {
    const [file, out] = [join(folder, 'campaign.json'), mkdtempSync(join(folder, 'out-'))];
    writeFileSync(file, JSON.stringify(campaign));
    const cost = runNode([COMMAND, 'sweep', file, '--out', out, '--no-pdf', '--threads', String(count)], { under });
    return { ...cost, results: readFileSync(join(out, 'results.json'), 'utf8') };
  };
  try {
    return [...threads(sweep), ...memory(sweep)];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
