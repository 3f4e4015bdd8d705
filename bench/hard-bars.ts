// error95 and the power's interval where they are hardest, on other dipoles than those that their factors were set on.
import { min } from 'd3-array';
import type { Box } from '../core/fields/box.ts';
import { regularGrid } from '../core/fields/grid.ts';
import { resolveGround } from '../core/grounds/materials.ts';
import { patternIntegral } from '../core/metrics/directivity.ts';
import { heldShare } from '../core/metrics/trust.ts';
import { reconstruct } from '../core/truncation/reconstruct.ts';
import { exactFarField } from '../emulator/far-field.ts';
import { emulateNearField } from '../emulator/near-field.ts';
import { dipoleCloud } from '../emulator/sources/cloud.ts';
import type { Source } from '../emulator/sources/source.ts';
import { CAR, WHEELS_Z } from './car.ts';
import { scoreErrorBars } from './error-bars.ts';
import { type Measurement, median } from './measurement.ts';

const OFF_CENTRE: Box = [-1.2, 2.7, 0.1, 1.7, -0.2, 1.1];
const lowest = ([x0, x1, y0, y1, z0]: Box, depthM: number): Box => [x0, x1, y0, y1, z0, z0 + depthM];

interface Kind {
  readonly box: Box;
  readonly floor?: string;
  sources(seed: number): Source[];
}

const KINDS: Readonly<Record<string, Kind>> = {
  'a lone dipole on the bottom of the box': { box: CAR, sources: (seed) => dipoleCloud(lowest(CAR, 0), 1, seed) },
  'three dipoles in its lowest 15 cm': { box: CAR, sources: (seed) => dipoleCloud(lowest(CAR, 0.15), 3, seed) },
  'a low source that radiates downwards': {
    box: CAR,
    sources: (seed) =>
      dipoleCloud(lowest(CAR, 0.15), 1, seed).map(({ position }) => {
        return { type: 'huygens', position, direction: [0, 0, -1], moment: [1, 0, 0] };
      }),
  },
  'twelve dipoles, 1.2 m off centre': { box: OFF_CENTRE, sources: (seed) => dipoleCloud(OFF_CENTRE, 12, seed) },
  'a low dipole, 1.2 m off centre': {
    box: OFF_CENTRE,
    sources: (seed) => dipoleCloud(lowest(OFF_CENTRE, 0.15), 1, seed),
  },
  'a low dipole over a metal floor': {
    box: CAR,
    floor: 'pec',
    sources: (seed) => dipoleCloud(lowest(CAR, 0.15), 1, seed),
  },
};

function score(
  { box, floor: material, sources: make }: Kind,
  frequencyHz: number,
  noise: number | undefined,
  seed: number,
) {
  const [sources, wheelsZ] = [make(seed), WHEELS_Z];
  const [ground, floor] = ['asphalt', material].map((name) => (name ? resolveGround(name, frequencyHz) : undefined));
  const grid = regularGrid(frequencyHz > 300e6 ? 3 : 4, 110);
  const near = emulateNearField({ sources, frequencyHz, grid, floor, wheelsZ, seed, impairments: { noise } });
  const result = reconstruct(near, { vehicleBox: box, wheelsZ, floor, diagnose: false });
  const far = result.pattern({ ground });
  const truth = exactFarField({ sources, frequencyHz, grid: far.grid, ground, wheelsZ });
  const power = patternIntegral(exactFarField({ sources, frequencyHz, grid: regularGrid(3) })) ?? Number.NaN;
  const [low, high] = result.radiated().interval ?? [Number.NaN, Number.NaN];
  const { width } = scoreErrorBars(far, truth);
  return { coverage: 100 * heldShare(far, truth, 'error95'), width, powerHeld: low <= power && power <= high };
}

/** Each kind at five frequencies, clean and with three levels of noise, over asphalt. */
export function measure(): Measurement[] {
  let seed = 5000;
  const powers: boolean[] = [];
  const bars = Object.entries(KINDS).map(([name, kind]): Measurement => {
    const scores = [90e6, 150e6, 230e6, 340e6, 480e6].flatMap((frequencyHz) =>
      [undefined, -70, -60, -45].map((noise) => score(kind, frequencyHz, noise, ++seed)),
    );
    const coverages = scores.map(({ coverage }) => coverage);
    powers.push(...scores.map(({ powerHeld }) => powerHeld));
    return {
      name: `${name}: error95 holds`,
      value: coverages.reduce((a, b) => a + b) / scores.length,
      unit: '%',
      target: { atLeast: 92 },
      note: `worst of ${scores.length} ${min(coverages)?.toFixed(0)} %; median width ${median(scores.map(({ width }) => width)).toFixed(1)} ×`,
    };
  });
  const held = (100 * powers.filter(Boolean).length) / powers.length;
  return [
    ...bars,
    { name: "all of these: the power's interval holds", value: held, unit: '%', target: { atLeast: 90 } },
  ];
}
