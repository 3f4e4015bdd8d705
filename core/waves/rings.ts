import { DEG } from '../constants.ts';
import { cachedPlan } from './plans.ts';

/** As in core/kernels/assembly/harmonics/panel.ts: five parts, with a number for each ring in each. */
const PANEL_RINGS = 8;
const PANEL_NUMBERS = 5 * PANEL_RINGS;
/** Angles this close differ only by the rounding of their last digits. */
const ROUNDING_DEG = 2e-11;

/** The θ of a grid, paired with their mirror images, in the panels that the kernels take. */
export interface Rings {
  readonly rows: number;
  readonly panelCount: number;
  readonly panels: Float64Array;
}

interface Ring {
  /** From the nearer pole. */
  readonly polarDeg: number;
  /** Its northern and its southern row; −1 for one that the grid lacks. */
  readonly rows: [number, number];
}

function pairRows(thetaDeg: readonly number[]): Ring[] {
  const polarDeg = thetaDeg.map((theta) => Math.min(theta, 180 - theta));
  const rings: Ring[] = [];
  for (const row of [...thetaDeg.keys()].sort((a, b) => polarDeg[a] - polarDeg[b])) {
    const last = rings.at(-1);
    const shared = last !== undefined && polarDeg[row] - last.polarDeg <= ROUNDING_DEG;
    // The equator is its own mirror image, so it can stand on either side.
    const side = thetaDeg[row] > 90 || (thetaDeg[row] === 90 && shared && last.rows[0] >= 0) ? 1 : 0;
    if (shared && last.rows[side] < 0) last.rows[side] = row;
    else rings.push({ polarDeg: polarDeg[row], rows: side ? [-1, row] : [row, -1] });
  }
  return rings;
}

function buildRings(thetaDeg: readonly number[]): Rings {
  const rings = pairRows(thetaDeg);
  const panelCount = Math.ceil(rings.length / PANEL_RINGS);
  const panels = new Float64Array(PANEL_NUMBERS * panelCount);
  const integers = new Int32Array(panels.buffer);
  // The padding goes by the pole, whose panel is the first to become negligible.
  const padding = PANEL_RINGS * panelCount - rings.length;
  for (let i = 0; i < PANEL_RINGS * panelCount; i++) {
    const { polarDeg, rows } = rings[i - padding] ?? { polarDeg: 0, rows: [-1, -1] };
    const at = PANEL_NUMBERS * Math.floor(i / PANEL_RINGS) + (i % PANEL_RINGS);
    panels[at] = Math.cos(polarDeg * DEG);
    panels[at + PANEL_RINGS] = Math.sin(polarDeg * DEG);
    integers[2 * (at + 3 * PANEL_RINGS)] = rows[0];
    integers[2 * (at + 4 * PANEL_RINGS)] = rows[1];
  }
  return { rows: thetaDeg.length, panelCount, panels };
}

/** The rings of a θ axis that runs from pole to pole in even steps. */
export function evenRings(rows: number): Rings {
  return cachedPlan(`even rings ${rows}`, () =>
    buildRings(Array.from({ length: rows }, (_, row) => (180 * row) / (rows - 1))),
  );
}

/** The rings of any θ, in any order. */
export function ringsOf(thetaDeg: readonly number[]): Rings {
  const steps = thetaDeg.length - 1;
  if (steps > 0 && thetaDeg.every((theta, row) => Math.abs(theta - (180 * row) / steps) <= ROUNDING_DEG)) {
    return evenRings(steps + 1);
  }
  return cachedPlan(`rings ${thetaDeg.join()}`, () => buildRings(thetaDeg));
}
