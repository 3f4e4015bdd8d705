import { max } from 'd3-array';
import { formatFrequency } from '../../core/units.ts';
import type { GroundOutcome } from '../../results/outcome.ts';
import { type Figure, figure } from '../blocks.ts';
import { azimuthCut, type Cut, elevationCut, nearestAngle, type TraceOptions, traceOf } from '../cuts.ts';
import { type Focus, methodSeries, patternOf, referenceOf, scanEndDeg, shownMethod } from '../focus.ts';
import { levelTitle, NOT_DETERMINED } from '../levels.ts';
import { methodName, whereName, wherePhrase } from '../names.ts';
import { angleAxis, domainOf, type FrameOptions } from '../plots/axes.ts';
import { chart } from '../plots/chart.ts';
import { polar } from '../plots/polar.ts';
import { PENS, type Plot, type Trace } from '../plots/traces.ts';
import { short, thetaRange } from '../text.ts';

const REFERENCE = { label: 'Reference', pen: PENS.reference };

/** The reference and every method along a cut. The leading method with error bars carries its band. */
function everyMethod(focus: Focus, ground: GroundOutcome | undefined, cut: Cut): Trace[] {
  const banded = shownMethod(focus, (method) => !method.unsound && patternOf(method, ground)?.error95);
  return [
    ...traceOf(referenceOf(focus.at, ground), cut, focus.levels, REFERENCE),
    ...methodSeries(focus).flatMap(({ outcome, label, pen }) =>
      traceOf(patternOf(outcome, ground), cut, focus.levels, { label, pen, band: outcome === banded }),
    ),
  ];
}

/** The reference and the main method alone. */
function mainMethod(focus: Focus, ground: GroundOutcome | undefined, cut: Cut, more: Partial<TraceOptions>): Trace[] {
  const method = shownMethod(focus, (each) => patternOf(each, ground));
  const series = methodSeries(focus).find((each) => each.outcome === method);
  return [
    ...traceOf(referenceOf(focus.at, ground), cut, focus.levels, { ...REFERENCE, ...more, band: false }),
    ...(series
      ? traceOf(patternOf(series.outcome, ground), cut, focus.levels, {
          ...series,
          ...more,
          ...(series.outcome.unsound && { band: false }),
        })
      : []),
  ];
}

/** Levels against an angle, down to `spanDb` under the highest; nothing if there is no trace. */
export function levelChart(
  { levels }: Focus,
  options: Omit<FrameOptions, 'y'>,
  traces: readonly Trace[],
  spanDb = 35,
): Plot | undefined {
  if (traces.length === 0) return undefined;
  const domain = domainOf(
    traces.flatMap((trace) => trace.y),
    6,
    spanDb,
  );
  return chart({ ...options, y: { title: levelTitle(levels), domain }, unit: levels.unit }, traces);
}

/** The grid's own angles nearest to those wanted: the reference's, which is never the finer. */
function anglesOf(focus: Focus, ground?: GroundOutcome): { theta(deg: number): number; phi(deg: number): number } {
  const method = shownMethod(focus, (each) => patternOf(each, ground));
  const grid = (referenceOf(focus.at, ground) ?? (method && patternOf(method, ground)))?.grid;
  return {
    theta: (deg) => (grid ? nearestAngle(grid.thetaDeg, deg) : deg),
    phi: (deg) => (grid ? nearestAngle(grid.phiDeg, deg) : deg),
  };
}

/** The paper's Figure 9. */
export function azimuthFigure(focus: Focus, ground: GroundOutcome | undefined, heightRem = 12): Figure[] {
  const { outcome, at, levels } = focus;
  const cut = azimuthCut(outcome.window);
  const graded = outcome.results.some((row) => row.method === 'free-space');
  const plain = at.methods.find((each) => each.method === 'zp') ?? shownMethod(focus, (each) => each.free);
  const bare = { label: methodName('free-space'), pen: PENS.black };
  const wanted = ground && (graded || outcome.reference === 'none');
  const traces = [...everyMethod(focus, ground, cut), ...(wanted ? traceOf(plain?.free, cut, levels, bare) : [])];
  return figure(
    'azimuth-cut',
    `The azimuth cut ${wherePhrase(ground)} at ${formatFrequency(at.frequencyHz)}, averaged over ${thetaRange(outcome.window)}. The nose is at φ = 0°.`,
    [levelChart(focus, { x: angleAxis('φ', 0, 360, 30), heightRem }, traces)],
  );
}

/** The paper's Figure 7. */
export function elevationFigure(focus: Focus): Figure[] {
  const phi = anglesOf(focus).phi(90);
  const endDeg = scanEndDeg(focus.outcome.setup, focus.main.floor);
  const zone = { label: 'not scanned', tone: 'truncated' } as const;
  const zones = [
    { ...zone, from: -180, to: -endDeg },
    { ...zone, from: endDeg, to: 180 },
  ];
  const options = { x: angleAxis('θ', -180, 180, 30), zones, heightRem: 15 };
  return figure(
    'elevation-cut',
    `The elevation cut at φ = ${short(phi)}° in free space, before any ground is applied; negative θ is the opposite side.${endDeg < 180 ? ' The shaded zone was not scanned: there each method extrapolates.' : ''}`,
    [levelChart(focus, options, everyMethod(focus, undefined, elevationCut(phi)), 40)],
  );
}

/** The two principal planes and a cone near the horizon. */
export function polarFigure(focus: Focus): Figure[] {
  const { ground, levels, outcome } = focus;
  const angles = anglesOf(focus, ground);
  const [front, side, cone] = [
    angles.phi(0),
    angles.phi(90),
    angles.theta((outcome.window[0] + outcome.window[1]) / 2),
  ];
  const views = [
    { heading: `φ = ${short(front)}°`, detail: 'nose to the right', cut: 'elevation', line: elevationCut(front) },
    { heading: `φ = ${short(side)}°`, detail: 'seen from the front', cut: 'elevation', line: elevationCut(side) },
    { heading: `θ = ${short(cone)}°`, detail: 'from above, nose up', cut: 'azimuth', line: azimuthCut([cone, cone]) },
  ] as const;
  const traces = views.map(({ line }) => mainMethod(focus, ground, line, { band: true }));
  const top = 2 * Math.ceil((max(traces.flat().flatMap((trace) => trace.y)) ?? 0) / 2);
  const endDeg = ground ? 90 : scanEndDeg(outcome.setup, focus.main.floor);
  const plots = views.map(
    (view, i) =>
      traces[i].length > 0 &&
      polar(
        { ...view, top, unit: levels.unit, shadeFromDeg: view.cut === 'elevation' ? endDeg : undefined },
        traces[i],
      ),
  );
  return figure(
    'polar-cuts',
    `Polar cuts ${wherePhrase(ground)}, with rings in ${levels.unit}${levels.shiftDb ? '' : `, which are ${NOT_DETERMINED}`}.`,
    plots,
  );
}

export function polarisationFigure(focus: Focus): Figure[] {
  const { ground, outcome, levels } = focus;
  const parts = (['θ', 'φ'] as const).map((polarisation) =>
    mainMethod(focus, ground, azimuthCut(outcome.window), { polarisation, band: true }),
  );
  const y = {
    title: levelTitle(levels),
    domain: domainOf(
      parts.flat().flatMap((trace) => trace.y),
      10,
      45,
    ),
  };
  const plots = ['Vertical, Eθ', 'Horizontal, Eφ'].map(
    (heading, i) =>
      parts[i].length > 0 &&
      chart(
        {
          heading,
          detail: parts[i].every((trace) => trace.y.every((level) => level < y.domain[0]))
            ? 'is under the scale'
            : undefined,
          x: angleAxis('φ', 0, 360, 60),
          y,
          unit: levels.unit,
          heightRem: 10,
        },
        parts[i],
      ),
  );
  return figure('polarisations', `${whereName(ground)}: the two polarisations of the averaged azimuth cut.`, plots);
}
