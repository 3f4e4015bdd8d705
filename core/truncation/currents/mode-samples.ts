// The error bars need the power that modes of each strength radiate, not the modes. A sum of neighbours with random
// signs radiates, on average, the sum of their powers, so a few such sums stand for all the modes of a large block.
import { columnPowers } from '../../kernels/entries.ts';
import { withArena } from '../../kernels/linalg.ts';
import { type Operand, realMatrix } from '../../kernels/matrix.ts';
import { seededRandom } from '../../random.ts';
import { type Modes, type Reading, wavesOfModes } from './modes.ts';

export interface ModeSamples {
  /** The strength of the middle mode of each sum. */
  readonly strengths: Float64Array;
  /** One column a sum, as `wavesOfModes` gives them. */
  readonly waves: Operand;
}

interface Grouping {
  /** A block of up to this many modes keeps them apart. */
  readonly sums: number;
  /** No sum holds modes whose strengths differ by more. */
  readonly spanDb: number;
}

const FINE: Grouping = { sums: 40, spanDb: 4 };
/** Only m = 1 reaches the poles, so no other order evens out its luck. */
const POLAR: Grouping = { sums: 160, spanDb: 2 };
/** Enough for the sizes alone. */
const COARSE: Grouping = { sums: 4, spanDb: 30 };
/** Under this share of the strongest, a strength is rounding. */
const UNSEEN = 1e-16;

/** How many orders m this one stands for in sums over them all; 0 if a neighbour stands for it. They radiate alike. */
export function standsFor(m: number, order: number): number {
  const widest = 2 * Math.floor(order / 80) + 1;
  for (let first = 0; ; ) {
    const width = Math.min(widest, 2 * Math.floor(first / 10) + 1);
    if (m < first + width) return m === first + (width >> 1) ? width : 0;
    first += width;
  }
}

/** The first mode of each sum, and the end of the last. */
function groupsOf(strengths: Float64Array, { sums, spanDb }: Grouping): number[] {
  const most = Math.ceil(strengths.length / sums);
  const level = (mode: number): number => Math.max(strengths[mode], UNSEEN * strengths[0]);
  const edges = [0];
  for (let mode = 1, first = 0; mode < strengths.length; mode++) {
    if (mode - first < most && level(mode) >= level(first) * 10 ** (-spanDb / 10)) continue;
    edges.push(mode);
    first = mode;
  }
  return [...edges, strengths.length];
}

/** Σ |c|² of each mode, as the mean over its sum; and the sums, if one of the block's orders stands for any. */
export function sampleModes(reading: Reading, modes: Modes): { sizes: Float64Array; samples?: ModeSamples } {
  const { ms, classes, strengths } = modes;
  const wanted = ms.some((m) => standsFor(m, reading.order) > 0);
  const edges = groupsOf(strengths, ms.length === 1 && ms[0] === 1 ? POLAR : wanted ? FINE : COARSE);
  const count = edges.length - 1;
  const random = seededRandom(2 * ms[0] + Number(classes[0] === 1));
  const signs = realMatrix(strengths.length, count);
  for (let sum = 0; sum < count; sum++) {
    for (let mode = edges[sum]; mode < edges[sum + 1]; mode++)
      signs.re[mode * count + sum] = random.uniform() < 0.5 ? -1 : 1;
  }
  return withArena((arena) => {
    const waves = wavesOfModes(arena, reading, modes, arena.store(signs));
    const sizes = new Float64Array(strengths.length);
    for (const [sum, power] of columnPowers(waves).entries()) {
      sizes.fill(power / (edges[sum + 1] - edges[sum]), edges[sum], edges[sum + 1]);
    }
    if (!wanted) return { sizes };
    const middles = Float64Array.from({ length: count }, (_, sum) => strengths[(edges[sum] + edges[sum + 1]) >> 1]);
    return { sizes, samples: { strengths: middles, waves: arena.fetchSingle(waves) } };
  });
}
