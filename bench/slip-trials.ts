import { InputError, type Warning } from '../core/errors.ts';
import type { Box } from '../core/fields/box.ts';
import type { NearField } from '../core/fields/field.ts';
import { regularGrid } from '../core/fields/grid.ts';
import { resolveGround } from '../core/grounds/materials.ts';
import { compare } from '../core/metrics/enl.ts';
import { seededRandom } from '../core/random.ts';
import { checkScan } from '../core/truncation/checks/check-scan.ts';
import { equivalentCurrents } from '../core/truncation/currents/equivalent-currents.ts';
import { outlineOf } from '../core/truncation/outline.ts';
import { prepareScan, type Scan } from '../core/truncation/scan.ts';
import { wavesOverGround } from '../core/waves/ground-image.ts';
import { exactFarField } from '../emulator/far-field.ts';
import type { Impairments } from '../emulator/impairments/impairments.ts';
import { emulateNearField } from '../emulator/near-field.ts';
import { dipoleCloud } from '../emulator/sources/cloud.ts';
import { pick, type SlipKind } from './slip-kinds.ts';

export interface Trial {
  /** What the slip costs in ENL if nothing is done about it, and once the checks have done what they can. */
  readonly costDb: number;
  readonly leftDb: number;
  readonly outcome: 'found' | 'missed' | 'wrongly named';
  readonly warnings: readonly Warning[];
}

/** Warnings that say what was given, and not that something is wrong. */
const REMARKS = ['box-chosen', 'short-scan', 'undersampled'];

/** A range, a frequency from 80 to 500 MHz and a box. Its scans share their plans. */
export class Site {
  readonly frequencyHz: number;
  readonly radiusM: number;
  readonly box: Box;
  readonly wheelsZ: number;
  readonly #grid: NearField['grid'];
  readonly #seed: number;

  constructor(seed: number) {
    const random = seededRandom(seed, 'site');
    const between = (from: number, to: number): number => from + (to - from) * random.uniform();
    const [length, width] = [between(1.6, 2.4), between(0.75, 1.05)];
    this.frequencyHz = 80e6 * 6.25 ** random.uniform();
    this.radiusM = pick(random, [4, 4, 4.5, 6]);
    this.wheelsZ = between(-0.5, -0.3);
    this.box = [-length, length, -width, width, this.wheelsZ + between(0.15, 0.25), between(0.8, 1.4)];
    const step = pick(random, this.frequencyHz < 300e6 ? [3, 4, 5] : [2.5, 3]);
    this.#grid = regularGrid(step, step * Math.round(pick(random, [110, 110, 105, 120]) / step));
    this.#seed = seed;
  }

  /** A vehicle of 1 to 30 dipoles, with noise from none to −40 dB. For one in eight no box is given. */
  vehicle(index: number, floor?: string, impairments: Impairments = {}) {
    const { frequencyHz, radiusM, wheelsZ } = this;
    const seed = 1000 * this.#seed + index;
    const random = seededRandom(seed, 'vehicle');
    const sources = dipoleCloud(this.box, pick(random, [1, 2, 4, 12, 12, 30]), seed);
    const noise = pick(random, [undefined, -70, -60, -60, -50, -40]);
    const given = { sources, frequencyHz, wheelsZ };
    const over = floor === undefined ? undefined : resolveGround(floor, frequencyHz);
    const near = emulateNearField({
      ...given,
      radiusM,
      grid: this.#grid,
      floor: over,
      impairments: { noise, ...impairments },
      seed,
    });
    return {
      near,
      given,
      random,
      noise,
      options: { wheelsZ, vehicleBox: random.uniform() < 1 / 8 ? undefined : this.box },
    };
  }

  /** The warnings on a scan with no slip. */
  alarms(index: number, impairments?: Impairments): Warning[] {
    const { near, options } = this.vehicle(index, undefined, impairments);
    return checkScan(near, options).warnings.filter(({ code }) => !REMARKS.includes(code));
  }

  /** Costs are over asphalt, and are all taken with the true box, so that they are the slip's alone. */
  trial(kind: SlipKind, index: number): Trial {
    const { near, given, random, options } = this.vehicle(index, kind.floor);
    const { frequencyHz, wheelsZ } = this;
    const ground = resolveGround('asphalt', frequencyHz);
    const truth = exactFarField({ ...given, ground, grid: regularGrid(5, 90, 3) });
    const enlOf = (scan: Scan, z = wheelsZ): number => {
      const { waves } = equivalentCurrents(scan, outlineOf(this.box), { hull: 'cylinder' });
      return compare(truth, wavesOverGround(waves, ground, z, truth.grid)).enlDb;
    };
    const { near: slipped, wheelsTimes = 1, rows } = kind.apply(near, random);
    // An unstated floor is set against the same vehicle over absorber.
    const soundDb = enlOf(prepareScan(kind.floor ? this.vehicle(index).near : near));
    const costDb = enlOf(prepareScan(slipped), wheelsZ * wheelsTimes) - soundDb;
    let [warnings, leftDb]: [Warning[], number] = [[], costDb];
    try {
      const checked = checkScan(slipped, { ...options, wheelsZ: wheelsZ * wheelsTimes });
      warnings = checked.warnings.filter(({ code }) => !REMARKS.includes(code));
      if (rows) leftDb = enlOf(checked.scan) - soundDb;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings = [{ code: 'refused', message: error.message }];
    }
    const angles = warnings.flatMap(({ message }) => /θ = ([\d.°, ]+)/.exec(message)?.[1].match(/[\d.]+(?=°)/g) ?? []);
    const placed = !rows || angles.every((angle) => rows.some((row) => near.grid.thetaDeg[row] === Number(angle)));
    const right = placed && warnings.every(({ code }) => kind.codes.includes(code));
    return { costDb, leftDb, warnings, outcome: warnings.length === 0 ? 'missed' : right ? 'found' : 'wrongly named' };
  }
}
