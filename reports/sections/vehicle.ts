import { range } from 'd3-array';
import type { FarField } from '../../core/fields/field.ts';
import { coversBand, levelsReached } from '../../core/metrics/bands.ts';
import { widestBar } from '../../core/metrics/trust.ts';
import { type Figure, figure, paragraph, type Section } from '../blocks.ts';
import { azimuthCut, traceOf } from '../cuts.ts';
import type { Focus } from '../focus.ts';
import { levelTitle, scaleNote } from '../levels.ts';
import { floorPhrase, methodPhrase } from '../names.ts';
import { angleAxis, domainOf } from '../plots/axes.ts';
import { chart } from '../plots/chart.ts';
import { MOST_TRACES, penAt } from '../plots/traces.ts';
import { thetaRange } from '../text.ts';
import { bandTable, horizonTable, powerTable, type Situation, situations } from './bands.ts';
import { levelChart } from './cuts.ts';
import { floorsOf } from './setup.ts';

export { horizonTable };

/** The paper's Figure 4, and the distribution of the same directions. */
function groundsFigure(focus: Focus, all: readonly Situation[]): Figure[] {
  const { window } = focus.outcome;
  const shown = all.slice(0, MOST_TRACES).map((each, i) => ({
    ...each,
    label: each.name,
    pen: penAt(i),
    band: !!each.bounds && each.ground === focus.ground,
  }));
  const cuts = shown.flatMap((each) => traceOf(each.result, azimuthCut(window), focus.levels, each));
  const x = range(0, 96);
  const shares = x.map((share) => share / 100);
  const reached = (far: FarField, power: number): number[] => levelsReached(far, window, power, shares);
  const curves = shown
    .filter(({ result }) => window[1] > window[0] && coversBand(result.grid, window))
    .map(({ label, pen, result, power, power95, bounds, band }) => ({
      label,
      pen,
      x,
      y: reached(result, power),
      band:
        band && bounds && power95 && focus.levels.shiftDb
          ? { label: widestBar(result), low: reached(bounds[0], power95[1]), high: reached(bounds[1], power95[0]) }
          : undefined,
    }));
  const distribution = {
    heading: 'Distribution',
    x: { title: 'Share of directions (%)', domain: [0, 100], name: (share: number) => `Reached in ${share} %` },
    y: {
      title: levelTitle(focus.levels),
      domain: domainOf(
        curves.flatMap((curve) => curve.y),
        6,
        35,
      ),
    },
    unit: focus.levels.unit,
    heightRem: 11,
  } as const;
  const doubt = shown.some((each) => !each.trusts(window)) ? ' Part of it lies outside the trusted region.' : '';
  return figure(
    'grounds',
    `${all.length > 1 ? 'What the ground does to' : 'The result in'} ${thetaRange(window)}: the averaged azimuth cut, and the level that is reached in each share of the solid angle.${doubt}`,
    [
      levelChart(focus, { heading: 'Azimuth cut', x: angleAxis('φ', 0, 360, 60), heightRem: 11 }, cuts),
      curves.length > 0 && chart(distribution, curves),
    ],
  );
}

/** Every level rests on the radiated power, and that on directions which no probe saw. */
function normalisation({ at, levels }: Focus): string {
  if (levels.radiated?.pattern === at.referenceFree) return "That power is the reference's, for the result too.";
  return `${scaleNote(levels)}${levels.shiftDb ? ' The intervals count that, and the error bars of the pattern.' : ''}`;
}

export function vehicleSection(focus: Focus): Section {
  const all = situations(focus);
  const { frequencies } = focus.outcome;
  const floor = floorsOf(focus.outcome).length > 1 ? ` ${floorPhrase(focus.main.floor)}` : '';
  const text = `For gain, add the antenna's efficiency in dB. Levels are referred to the power that the vehicle radiates in free space, so they include what a ground reflects and absorbs. ${normalisation(focus)} The result is that of ${methodPhrase(focus.main.method)}${floor}.`;
  return {
    key: 'vehicle',
    title: 'Figures for the vehicle',
    blocks: all.length
      ? [
          paragraph(text, 'Levels are directivity, not gain.'),
          bandTable(focus, all),
          powerTable(focus, all),
          ...groundsFigure(focus, all),
          ...(frequencies.length > 1 ? horizonTable(focus, frequencies) : []),
        ].filter((block) => block.type !== 'table' || block.rows.length > 0)
      : [],
  };
}
