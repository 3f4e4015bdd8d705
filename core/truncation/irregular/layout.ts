// The tidy grid that stands nearest to scattered samples: it preconditions their fit, and sets the pattern's step.
import { DEG } from '../../constants.ts';
import { InputError } from '../../errors.ts';
import { ANGLE_TOLERANCE_DEG, type Grid } from '../../fields/grid.ts';
import type { ScatteredNearField } from '../../fields/scattered.ts';
import { seededRandom } from '../../random.ts';
import type { Density } from '../checks/sampling.ts';
import { bandAreas } from '../quadrature.ts';

export interface Layout {
  readonly grid: Grid;
  /** By sample: the nearest node, as row·columns + column. */
  readonly nodes: Int32Array;
  /** Whether every sample lies just on a row, and whether just on a column. */
  readonly onRows: boolean;
  readonly onColumns: boolean;
}

type Directions = Pick<ScatteredNearField, 'thetaDeg' | 'phiDeg'>;

/** Counts of steps in a turn that make round steps, for samples that follow no step of their own. */
const ROUND_COUNTS = [8, 12, 18, 24, 36, 48, 60, 72, 90, 120, 144, 180, 240, 288, 360, 480, 600, 720, 900, 1440, 1800];
const TRIED_ANGLES = 400;
/** Angles keep to a step if they stray from it by under about an eighth of it, rms. */
const COHERENT = 0.72;

const tidy = (angle: number): number => Number(angle.toFixed(9));

function distinct(anglesDeg: Float64Array): number[] {
  const found: number[] = [];
  for (const angle of anglesDeg.toSorted()) {
    if (found.length === 0 || angle - found[found.length - 1] > ANGLE_TOLERANCE_DEG) found.push(angle);
  }
  return found;
}

/** The largest step, as a count in a turn, that the angles keep to; and the angle at which it starts. */
function nominalStep(anglesDeg: Float64Array): { count: number; startDeg: number } | undefined {
  const random = seededRandom(1, 'layout');
  const turns = new Float64Array(TRIED_ANGLES).map(() => anglesDeg[Math.floor(random.uniform() * anglesDeg.length)]);
  const [cos, sin] = [Math.cos, Math.sin].map((part) => turns.map((angle) => part((angle * Math.PI) / 180)));
  const [re, im] = [cos.slice(), sin.slice()];
  for (let count = 2; count <= Math.min(7200, anglesDeg.length); count++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let i = 0; i < TRIED_ANGLES; i++) {
      const turned = re[i] * cos[i] - im[i] * sin[i];
      im[i] = re[i] * sin[i] + im[i] * cos[i];
      re[i] = turned;
      sumRe += turned;
      sumIm += im[i];
    }
    const coherence = Math.hypot(sumRe, sumIm) / TRIED_ANGLES;
    if (count < ROUND_COUNTS[0] || coherence < COHERENT) continue;
    const share = Math.atan2(sumIm, sumRe) / (2 * Math.PI);
    // Logged angles scatter about round ones.
    const start = coherence > 1 - 1e-12 ? tidy(share) : Math.round(4 * share) / 4;
    return { count, startDeg: (((start + 1) % 1) * 360) / count };
  }
  return undefined;
}

const roundCount = (count: number): number =>
  ROUND_COUNTS.reduce((a, b) => (Math.abs(Math.log(b / count)) < Math.abs(Math.log(a / count)) ? b : a));

function nearestOn(axisDeg: readonly number[], angleDeg: number): number {
  let low = 0;
  let high = axisDeg.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (axisDeg[middle] + axisDeg[middle + 1] < 2 * angleDeg) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The rows of a step that logged angles keep to, without those that no sample has. */
function nominalRows(thetaDeg: Float64Array, angles: readonly number[]): number[] | undefined {
  const nominal = nominalStep(thetaDeg);
  if (!nominal || nominal.count > 12 * Math.sqrt(thetaDeg.length)) return undefined;
  const step = 360 / nominal.count;
  const snapped = Float64Array.from(
    angles,
    (theta) => nominal.startDeg + step * Math.round((theta - nominal.startDeg) / step),
  );
  return distinct(snapped.map((theta) => Math.min(180, Math.max(0, tidy(theta)))));
}

/** The middles of narrow bunches of angles, as uneven probes give when each reading logs its own. */
function probeRows(angles: readonly number[], samples: number): number[] | undefined {
  const spanDeg = angles[angles.length - 1] - angles[0];
  const starts = angles.flatMap((theta, i) =>
    i === 0 || theta - angles[i - 1] > spanDeg / 4 / Math.sqrt(samples) ? [i] : [],
  );
  const bunches = starts.map((start, i) => angles.slice(start, starts[i + 1]));
  const filled = bunches.reduce((sum, bunch) => sum + bunch[bunch.length - 1] - bunch[0], 0);
  return filled < spanDeg / 2 ? bunches.map((bunch) => bunch[bunch.length >> 1]) : undefined;
}

/** Even rows over the angles' span, as many as share out the samples. */
function evenRows(angles: readonly number[], samples: number, columns?: number): number[] {
  const [first, last] = [angles[0], angles[angles.length - 1]];
  const perDegree = samples / Math.max(last - first, 1);
  const step = 360 / roundCount(columns ? (360 * perDegree) / columns : Math.sqrt(360 * perDegree));
  const [from, to] = [first < 2 * step ? 0 : Math.round(first / step), Math.floor(last / step + 0.25)];
  return Array.from({ length: to - from + 1 }, (_, row) => tidy((from + row) * step));
}

/** Whether each row has samples on half a turn only, as when the two sides of an arch have their probes at different θ. */
function isStaggered({ thetaDeg, phiDeg }: Directions, rows: readonly number[]): boolean {
  const [x, y] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  for (let sample = 0; sample < phiDeg.length; sample++) {
    const row = nearestOn(rows, thetaDeg[sample]);
    x[row] += Math.cos(phiDeg[sample] * DEG);
    y[row] += Math.sin(phiDeg[sample] * DEG);
  }
  // Half a turn gives 2/π.
  return x.reduce((sum, part, row) => sum + Math.hypot(part, y[row]), 0) > 0.55 * phiDeg.length;
}

/** The rows, and the one nearest to each sample. */
function rowsOf(directions: Directions, lastDeg: number, columns?: number) {
  const { thetaDeg } = directions;
  const angles = distinct(thetaDeg);
  const isTaken = angles.length <= 3 * Math.sqrt(thetaDeg.length);
  const probes = isTaken ? angles : (nominalRows(thetaDeg, angles) ?? probeRows(angles, thetaDeg.length));
  const nominal = probes && columns && isStaggered(directions, probes) ? undefined : probes;
  const all = nominal ?? evenRows(angles, thetaDeg.length, columns);
  const rows = all.filter((theta) => theta <= lastDeg + ANGLE_TOLERANCE_DEG);
  if (rows.length < 3)
    throw new InputError(`a transform needs at least 3 values of θ, and this scan has ${rows.length}`);
  const rowOf = new Int32Array(thetaDeg.length).map((_, sample) => nearestOn(rows, thetaDeg[sample]));
  const counts = new Int32Array(rows.length);
  for (const row of rowOf) counts[row]++;
  const fullest = counts.reduce((most, count) => Math.max(most, count));
  return {
    rows,
    rowOf,
    fullest,
    onRows: all === angles && rows.length === all.length,
    byProbes: nominal !== undefined,
  };
}

/** No row lies past `lastDeg`. */
export function layoutOf(directions: Directions, lastDeg = 180): Layout {
  const { phiDeg } = directions;
  let turn = nominalStep(phiDeg);
  let found = rowsOf(directions, lastDeg, turn?.count);
  // A fine step that no row comes near to filling is only the rounding of the angles.
  const isRounding = ({ count }: { count: number }): boolean =>
    count >= 360 && (found.byProbes ? count > 4 * found.fullest : count > 8 * found.rows.length);
  if (turn && isRounding(turn)) [turn, found] = [undefined, rowsOf(directions, lastDeg)];
  const { rows, rowOf, fullest, onRows, byProbes } = found;
  const { count, startDeg } = turn ?? {
    count: roundCount(byProbes ? fullest : rowOf.length / rows.length),
    startDeg: 0,
  };
  let onColumns = true;
  const nodes = rowOf.map((row, sample) => {
    const place = ((phiDeg[sample] - startDeg) * count) / 360;
    const column = Math.round(place);
    if ((Math.abs(place - column) * 360) / count > ANGLE_TOLERANCE_DEG) onColumns = false;
    return row * count + ((column + count) % count);
  });
  const columns = Array.from({ length: count }, (_, column) => tidy(startDeg + (column * 360) / count));
  return { grid: { thetaDeg: rows, phiDeg: columns }, nodes, onRows, onColumns };
}

/** Samples that share a node count once, and each row counts by its solid angle. */
export function densityOf({ grid: { thetaDeg, phiDeg }, nodes }: Layout): Density {
  const [taken, columnTaken] = [new Uint8Array(thetaDeg.length * phiDeg.length), new Uint8Array(phiDeg.length)];
  for (const node of nodes) taken[node] = columnTaken[node % phiDeg.length] = 1;
  const areas = bandAreas(thetaDeg);
  const [spanDeg, phiStepDeg] = [thetaDeg[thetaDeg.length - 1] - thetaDeg[0], 360 / phiDeg.length];
  let [directions, full] = [0, 0];
  for (const [row, theta] of thetaDeg.entries()) {
    const wanted = Math.max(1, phiDeg.length * Math.sin(theta * DEG));
    const count = taken.subarray(row * phiDeg.length, (row + 1) * phiDeg.length).reduce((sum, one) => sum + one, 0);
    directions += Math.min(count, 2 * wanted);
    full += Math.min(1, count / wanted) * areas[row];
  }
  const solidAngle = areas.reduce((a, b) => a + b);
  const stepDeg = Math.sqrt(((spanDeg / (thetaDeg.length - 1)) * phiStepDeg * solidAngle) / full);
  let [gap, widest] = [0, 0];
  for (let column = 0; column < 2 * phiDeg.length; column++) {
    gap = columnTaken[column % phiDeg.length] ? 0 : gap + 1;
    widest = Math.max(widest, gap);
  }
  return { directions, solidAngle, stepDeg, gapDeg: (widest + 1) * phiStepDeg };
}
