// Ways to excite the body, some mixture of which is to stand for the unknown antennas: dipoles in the air, and voltages
// across the body's gaps, as under an antenna's foot. They stand densely where the vehicle radiates most.
import { Z0 } from '../../core/constants.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { type ComplexMatrix, complexMatrix } from '../../core/kernels/matrix.ts';
import { type SolvedBody, voltagesFrom } from './body.ts';
import { AXES, type Dipoles, type Element, type Path, type Points, pointAt, pointsOf } from './elements.ts';
import { squareGap } from './locate.ts';

/** A dipole of 1 A·m, or a gap with the voltage that makes a magnetic dipole as strong. */
export interface Trial extends Element {
  readonly gap?: number;
  /** How strongly the vehicle was thought to radiate here, up to 1. */
  readonly heat: number;
}

export interface HotSpot {
  readonly place: Vector3;
  readonly heat: number;
}

const MOST_SPOTS = 150;
/** The square of the trials' spacing goes with the heat to minus this power. */
const PULL = 0.8;
/** In sizes of the mesh, which cannot follow the field of a dipole that is nearer to it. */
const CLEARANCE = 0.4;
/** The gaps' share of the trials, and their heat against that of a dipole. */
const [GAP_SHARE, GAP_HEAT] = [0.3, 0.3];

/** Takes one point after another where heat times distance from those taken is largest. Gives each with its heat. */
function spreadOver(
  points: Points,
  spots: readonly HotSpot[],
  radiusM: number,
  count: number,
  isFree: (i: number) => boolean,
): { index: number; heat: number }[] {
  const heats = new Float64Array(points.length / 3);
  for (const { place, heat } of spots.toSorted((a, b) => b.heat - a.heat).slice(0, MOST_SPOTS)) {
    for (let i = 0; i < heats.length; i++) {
      heats[i] = Math.max(heats[i], heat / (1 + squareGap(points, i, place) / radiusM ** 2) ** 2);
    }
  }
  const pull = heats.map((heat) => heat ** PULL);
  const scores = pull.map((share) => 1e6 * share);
  const taken = [];
  while (taken.length < count) {
    let index = 0;
    for (let i = 1; i < scores.length; i++) if (scores[i] > scores[index]) index = i;
    if (!(scores[index] > 0)) break;
    scores[index] = 0;
    if (!isFree(index)) continue;
    taken.push({ index, heat: heats[index] });
    const place = pointAt(points, index);
    for (let i = 0; i < scores.length; i++) scores[i] = Math.min(scores[i], pull[i] * squareGap(points, i, place));
  }
  return taken;
}

/** About `count` trials that are not among `known`. The three dipoles of a place share their `centre`. */
export function placeTrials(
  body: SolvedBody,
  air: Points,
  spots: readonly HotSpot[],
  radiusM: number,
  count: number,
  known: readonly Trial[],
): Trial[] {
  const isNew = (place: Vector3): boolean => known.every(({ centre }) => centre.some((part, i) => part !== place[i]));
  const isClear = (place: Vector3): boolean =>
    body.cells.every((cell, i) => squareGap(body.points, i, place) > (CLEARANCE * cell) ** 2);
  const gaps = spreadOver(body.gaps, spots, radiusM, GAP_SHARE * count, (i) => isNew(pointAt(body.gaps, i)));
  const places = spreadOver(
    air,
    spots,
    radiusM,
    ((1 - GAP_SHARE) * count) / 3,
    (i) => isNew(pointAt(air, i)) && isClear(pointAt(air, i)),
  );
  return [
    ...gaps.map(
      ({ index, heat }): Trial => ({
        centre: pointAt(body.gaps, index),
        span: [0, 0, 0],
        gap: index,
        heat: GAP_HEAT * heat,
      }),
    ),
    ...places.flatMap(({ index, heat }) => {
      const centre = pointAt(air, index);
      return AXES.map((span) => ({ centre, span, heat }));
    }),
  ];
}

/** The voltage on each of the body's unknowns, with a column for each trial. */
export function trialVoltages(body: SolvedBody, trials: readonly Trial[], path: Path): ComplexMatrix {
  const voltages = voltagesFrom(
    body,
    trials,
    (source, points, field) => {
      if (source.span.some(Boolean)) path(source, points, field);
    },
    'unknowns',
  );
  for (const [column, { gap }] of trials.entries()) {
    if (gap !== undefined) voltages.im[gap * trials.length + column] = Z0 / body.widths[gap];
  }
  return voltages;
}

/** What each probe (a row) reads of each trial itself, without the body's response. */
export function trialReadings(probes: readonly Element[], trials: readonly Element[], path: Path): ComplexMatrix {
  const readings = complexMatrix(probes.length, trials.length);
  const points = pointsOf(trials.map(({ centre }) => centre));
  const spans = pointsOf(trials.map(({ span }) => span));
  const { re, im } = complexMatrix(points.length, 1);
  for (const [row, probe] of probes.entries()) {
    path(probe, points, { re: re.fill(0), im: im.fill(0) });
    for (let i = 0; i < spans.length; i++) {
      readings.re[row * trials.length + Math.floor(i / 3)] += spans[i] * re[i];
      readings.im[row * trials.length + Math.floor(i / 3)] += spans[i] * im[i];
    }
  }
  return readings;
}

/** The dipoles of a mixture, one to a place. */
export function trialDipoles(trials: readonly Trial[], weights: ComplexMatrix): Dipoles {
  const places = [...new Set(trials.filter(({ gap }) => gap === undefined).map(({ centre }) => centre))];
  const moments = complexMatrix(3 * places.length, 1);
  for (const [i, { centre, span, gap }] of trials.entries()) {
    if (gap !== undefined) continue;
    const at = 3 * places.indexOf(centre) + span.indexOf(1);
    [moments.re[at], moments.im[at]] = [weights.re[i], weights.im[i]];
  }
  return { points: pointsOf(places), moments };
}
