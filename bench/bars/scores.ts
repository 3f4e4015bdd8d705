import { least, mean } from 'd3-array';
import type { ThetaWindow } from '../../core/metrics/enl.ts';
import { powerDb } from '../../core/units.ts';
import { type Measurement, median } from '../measurement.ts';
import { type Case, fitTruth, type Setting, scoreTotal } from './cases.ts';
import type { Truth } from './fleet.ts';

/** How `total95` does over the whole sky. The notes have the same for the paper's window. */
export function totalScores(name: string, cases: readonly Case[], widest?: number): Measurement[] {
  if (cases.length === 0) return [{ name, value: Number.NaN, unit: '', note: 'the reference folder is absent' }];
  const summary = (band: ThetaWindow) => {
    const scores = cases.map((each) => ({ name: each.name, ...scoreTotal(each, band) }));
    const worst = least(scores, ({ coverage }) => coverage) ?? scores[0];
    const held = 100 * (mean(scores, ({ coverage }) => coverage) ?? Number.NaN);
    return {
      held,
      worst: 100 * worst.coverage,
      which: worst.name,
      width: median(scores.map(({ width }) => width)),
      rmsWidth: median(scores.map(({ rmsWidth }) => rmsWidth)),
    };
  };
  const [sky, window] = [summary([0, 90]), summary([70, 90])];
  const low = (value: number): string => `θ 70–90°: ${value.toFixed(1)}`;
  return [
    {
      name: `${name}: total95 holds`,
      value: sky.held,
      unit: '%',
      target: { atLeast: 92 },
      note: `${cases.length} cases; ${low(window.held)}`,
    },
    {
      name: `${name}: in the worst case`,
      value: sky.worst,
      unit: '%',
      target: { atLeast: 75 },
      note: `${sky.which}; ${low(window.worst)}, ${window.which}`,
    },
    {
      name: `${name}: median width`,
      value: sky.width,
      unit: '×',
      target: widest ? { atMost: widest } : undefined,
      note: `${low(window.width)}; by the bar's rms ${sky.rmsWidth.toFixed(1)} and ${window.rmsWidth.toFixed(1)}`,
    },
  ];
}

/** How the interval of the radiated power does. */
export async function powerScores(name: string, truths: readonly Truth[], setting: Setting): Promise<Measurement[]> {
  if (truths.length === 0) return [];
  const widths: number[] = [];
  let held = 0;
  for (const truth of truths) {
    const [low, high] = (await fitTruth(truth, setting)).reconstruction.radiated().interval ?? [Number.NaN, Number.NaN];
    if (low <= truth.power && truth.power <= high) held++;
    widths.push(powerDb(high / low));
  }
  return [
    {
      name: `${name}: the power's interval holds`,
      value: (100 * held) / truths.length,
      unit: '%',
      target: { atLeast: 90 },
      note: `${truths.length} cases`,
    },
    {
      name: `${name}: its median width`,
      value: median(widths),
      unit: 'dB',
      target: setting.overMetal ? undefined : { atMost: 0.5 },
      note: `widest ${Math.max(...widths).toFixed(2)}`,
    },
  ];
}
