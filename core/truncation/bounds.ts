// All that a reconstruction can say of its own errors: the bars of a pattern, and the interval of its power.
import { wavenumber } from '../constants.ts';
import type { Vector3 } from '../fields/box.ts';
import { COARSE_GRID, meanOver, powersOf } from '../fields/coarse.ts';
import type { FarField } from '../fields/field.ts';
import type { Grid } from '../fields/grid.ts';
import { leanOf, scaleOf } from '../grounds/coupling-size.ts';
import type { Ground } from '../grounds/ground.ts';
import { withTotal } from '../grounds/total-bars.ts';
import type { RadiatedPower } from '../metrics/intervals.ts';
import { powerByOrder, type SphericalWaves } from '../waves/expansion.ts';
import { radiationCentre } from '../waves/radiation-centre.ts';
import { synthesize } from '../waves/synthesis.ts';
import type { Outline } from './outline.ts';
import type { Range } from './scan.ts';

/** What is known of the sources once they are fitted. */
export interface Sources {
  readonly outline: Outline;
  readonly centre: Vector3;
  /** Their mean power just under the horizon over that above it. Over 1, they radiate mostly downwards. */
  readonly lean: number;
  /** Their free-space pattern on the coarse grid. */
  readonly values: Float64Array;
}

/** `error95` of each sample of a grid, in free space or over a ground. */
export type ErrorBars = (sources: Sources, grid: Grid, over?: { ground: Ground; wheelsZ: number }) => Float64Array;

export interface Bounds {
  /** Adds `error95` to the estimate's pattern, and over a ground `total95`, if the method has bars. */
  withBars(far: FarField, over?: { ground: Ground; wheelsZ: number }): FarField;
  /** The power radiated in free space. */
  radiated(): RadiatedPower;
  /** Where the radiation seems to come from, in metres from the centre of the range. */
  centre(): Vector3;
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** No power is known better than this share, for the orders and the digits that a fit leaves out. */
const LEAST_SHARE = 0.003;

/** `unsound` says that a slip stands which bars cannot allow for. Nothing is computed until asked. */
export function boundsOf(
  { waves, errorBars }: { readonly waves: SphericalWaves; readonly errorBars?: ErrorBars },
  { frequencyHz, floor }: Pick<Range, 'frequencyHz' | 'floor'>,
  outline: Outline,
  unsound = false,
): Bounds {
  const centre = once(() => radiationCentre(waves, frequencyHz));
  const values = once(() => synthesize(waves, COARSE_GRID));
  const powers = once(() => powersOf(values()));
  const sources = once(() => ({ outline, centre: centre(), lean: leanOf(powers()), values: values() }));

  // The true power is that of the pattern, plus that of the error, plus twice their inner product. The ridge only
  // shrinks modes, so that product leans upwards; its random part averages out over the many lobes of a large vehicle.
  const radiated = (): RadiatedPower => {
    const power = powerByOrder(waves).reduce((sum, each) => sum + each);
    if (!errorBars || unsound) return { power };
    const bars = errorBars(sources(), COARSE_GRID);
    const hidden = 4 * Math.PI * meanOver(bars.map((bar) => bar * bar));
    const product = 4 * Math.PI * meanOver(bars.map((bar, at) => bar * Math.sqrt(powers()[at])));
    const chance = Math.min(1, Math.max(0.15, 2 / (wavenumber(frequencyHz) * outline.reach))) * product;
    const [down, up] = floor
      ? [0.1 * power, 0.6 * hidden]
      : [chance, chance + 0.07 * product + 0.42 * Math.max(1, sources().lean) ** 0.4 * hidden];
    return { power, interval: [Math.max(0, (1 - LEAST_SHARE) * power - down), (1 + LEAST_SHARE) * power + up] };
  };

  const withBars: Bounds['withBars'] = (far, over) => {
    if (!errorBars) return far;
    const barred = { ...far, error95: errorBars(sources(), far.grid, over) };
    if (!over) return barred;
    const radiator = { frequencyHz, powers: powers(), centreZ: centre()[2], scale: scaleOf(outline.radius), floor };
    return withTotal(barred, radiator, over.ground, over.wheelsZ);
  };
  return { withBars, radiated: once(radiated), centre };
}
