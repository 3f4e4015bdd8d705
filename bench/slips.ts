// Seeded slips in random vehicles: the figures of docs/checks.md.
import { dropIdlePlans } from '../core/plan-cache.ts';
import type { Impairments } from '../emulator/impairments/impairments.ts';
import { type Measurement, median } from './measurement.ts';
import { SLIP_KINDS } from './slip-kinds.ts';
import { Site, type Trial } from './slip-trials.ts';

export const slow = true;

/** Other seeds than the thresholds were set on. */
const SITES = Array.from({ length: 20 }, (_, i) => 101 + i);
const CLEAN_SCANS = 15;
/** What every real range has, and no slip. It may earn a warning, but should not be blamed on one cause. */
const ROUGH: readonly Impairments[] = [{ gainMismatch: 0.15, phaseMismatch: 1.5 }, { absorberReflectivity: -35 }];

const share = (part: readonly unknown[], all: readonly unknown[]): number => (100 * part.length) / all.length;
const costly = (trials: readonly Trial[]): Trial[] => trials.filter(({ costDb }) => costDb > 3);
const ending = (trials: readonly Trial[], outcome: Trial['outcome']): Trial[] =>
  trials.filter((trial) => trial.outcome === outcome);

function tally(name: string, all: readonly Trial[]): Measurement {
  const trials = costly(all);
  const [found, missed, wrong] = (['found', 'missed', 'wrongly named'] as const).map((outcome) =>
    ending(trials, outcome),
  );
  const note = `${trials.length} of ${all.length} cost over 3 dB: ${found.length} found, ${missed.length} missed, ${wrong.length} wrongly named`;
  return { name, value: share(found, trials), unit: '%', note };
}

export function measure(): Measurement[] {
  const runs = SITES.map((seed) => {
    dropIdlePlans();
    const site = new Site(seed);
    return {
      trials: SLIP_KINDS.map((kind, i) => site.trial(kind, i)),
      clean: Array.from({ length: CLEAN_SCANS }, (_, i) => site.alarms(100 + i)),
      rough: ROUGH.map((impairments, i) => site.alarms(200 + i, impairments)),
    };
  });
  const [trials, clean, rough] = [
    runs.flatMap((run) => run.trials),
    runs.flatMap((run) => run.clean),
    runs.flatMap((run) => run.rough),
  ];
  const cheap = trials.filter(({ costDb }) => costDb <= 3);
  const mended = ending(costly(trials), 'found').filter(({ warnings }) => warnings[0].code.endsWith('-probe'));
  const alarmed = clean.filter((warnings) => warnings.length > 0);
  const blamed = rough.filter((warnings) => warnings.some(({ code }) => code !== 'poor-fit'));
  return [
    ...SLIP_KINDS.map(({ name }, i) =>
      tally(
        name,
        runs.map((run) => run.trials[i]),
      ),
    ),
    { ...tally('slips that are found and rightly named', trials), target: { atLeast: 95 } },
    {
      name: 'cheaper slips that are wrongly named',
      value: ending(cheap, 'wrongly named').length,
      unit: `of ${cheap.length}`,
    },
    {
      name: 'cost of a faulty probe as measured, median',
      value: median(mended.map(({ costDb }) => costDb)),
      unit: 'dB',
    },
    { name: 'its cost once mended, median', value: median(mended.map(({ leftDb }) => leftDb)), unit: 'dB' },
    {
      name: 'clean scans with a warning',
      value: share(alarmed, clean),
      unit: '%',
      target: { atMost: 1 },
      note: `${alarmed.length} of ${clean.length}`,
    },
    {
      name: 'scans with mismatch or an echo that are blamed on one slip',
      value: blamed.length,
      unit: `of ${rough.length}`,
    },
  ];
}
