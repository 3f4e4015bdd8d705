// Whole sweeps as processes: what a second thread gains, and what ten times the cases take in memory.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { CAR } from './car.ts';
import { COMMAND, type Measurement, median, type ProcessCost, runNode } from './measurement.ts';

export const slow = true;

const TURNS = 5;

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
  const pin = ['taskset', '-c', '0'];
  const canPin = spawnSync(pin[0], [...pin.slice(1), 'true']).status === 0;
  // A machine's speed drifts, so each run on two threads is held against the runs just before and after it.
  const turns = Array.from({ length: TURNS }, () => ({
    one: sweep(campaign, 1),
    two: sweep(campaign, 2),
    pinned: canPin ? sweep(campaign, 1, pin) : undefined,
  }));
  if (turns.some(({ one, two }) => one.results !== two.results)) {
    throw new Error('one thread and two gave different results.json');
  }
  const gain = (name: string, against: 'one' | 'pinned', lacking: string | false): Measurement => {
    const ratios = turns.map((turn) => (turn[against]?.wallMs ?? Number.NaN) / turn.two.wallMs);
    const note = lacking || `the median of ${ratios.map((ratio) => ratio.toFixed(2)).join(', ')}`;
    return { name, value: lacking ? Number.NaN : median(ratios), unit: '×', target: { atLeast: 1.7 }, note };
  };
  const oneCore = availableParallelism() < 2 && 'this machine has one core';
  return [
    {
      name: 'sweep of 240 cases of a car on 24 plans, one thread',
      value: median(turns.map(({ one }) => one.wallMs)) / 1000,
      unit: 's',
    },
    gain('sweep on two threads with the same results.json, speed against one', 'one', oneCore),
    gain('the same against one thread that is held to one core', 'pinned', oneCore || (!canPin && 'it takes taskset')),
    {
      name: 'sweep on one thread, cores kept busy',
      value: median(turns.map(({ one }) => one.cpuMs / one.wallMs)),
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
