// Stepwise regression of the data on the patterns of faults, in the metric of the fit.
import { abs, add, type Complex, complex, mul, scale, sub } from '../../../complex.ts';
import { type Family, type Lines, runningProducts } from './families.ts';
import type { Fault } from './faults.ts';
import { significance, weighted } from './lines.ts';

/** The log likelihood from which a fault is named. */
const NAMED = 22;
/** A faulty probe stands this far out of the rest. An echo, or probes that all differ a little, leave no such gap. */
export const GAP = 3;
/** A smaller change, 0.02 dB or 0.1°, is within any calibration. */
const SMALLEST = 0.002;

interface Candidate {
  readonly family: Family;
  readonly first: number;
  readonly last: number;
}

/** For each family, the running products of its patterns with P times some vector. */
type Products = ReadonlyMap<Family, Float64Array>;

interface Chosen extends Candidate {
  readonly products: Products;
}

/** The least-squares fit of some faults, by Gram–Schmidt. */
interface Solution {
  readonly chosen: readonly Chosen[];
  /** yᴴ·P·y of the mended data, and their products. */
  readonly misfit: number;
  readonly residual: Products;
  /** Each fault's pattern less its `shares` of the units before it, over its `length`; and the data's part along it. */
  readonly units: readonly { products: Products; shares: Complex[]; length: number; along: Complex }[];
}

export interface Finding extends Fault {
  /** The standard deviation of the amount. */
  readonly deviation: number;
}

function productOf(products: Products, { family, first, last }: Candidate): Complex {
  const sums = products.get(family) as Float64Array;
  return complex(sums[2 * last + 2] - sums[2 * first], sums[2 * last + 3] - sums[2 * first + 1]);
}

/** (a − factor·b) / length. */
function reduced(a: Products, { re, im }: Complex, b: Products, length = 1): Products {
  return new Map(
    [...a].map(([family, from]) => {
      const [other, to] = [b.get(family) as Float64Array, from.slice()];
      for (let at = 0; at < to.length; at += 2) {
        to[at] = (from[at] - re * other[at] + im * other[at + 1]) / length;
        to[at + 1] = (from[at + 1] - re * other[at + 1] - im * other[at]) / length;
      }
      return [family, to];
    }),
  );
}

function extended(solution: Solution, next: Chosen): Solution {
  let { products } = next;
  const shares = solution.units.map((unit) => {
    const { re, im } = productOf(unit.products, next);
    products = reduced(products, complex(re, -im), unit.products);
    return complex(re, -im);
  });
  const length = Math.sqrt(Math.max(1e-300, productOf(products, next).re));
  products = reduced(products, complex(0), products, length);
  const along = scale(productOf(solution.residual, next), 1 / length);
  return {
    chosen: [...solution.chosen, next],
    misfit: solution.misfit - abs(along) ** 2,
    residual: reduced(solution.residual, along, products),
    units: [...solution.units, { products, shares, length, along }],
  };
}

function amountsOf({ units }: Solution): Complex[] {
  const amounts = units.map(({ along }) => scale(along, -1));
  for (let i = units.length - 1; i >= 0; i--) {
    amounts[i] = scale(amounts[i], 1 / units[i].length);
    for (const [before, share] of units[i].shares.entries())
      amounts[before] = sub(amounts[before], mul(share, amounts[i]));
  }
  return amounts;
}

/** Of two faults that explain as much, the plainer is taken. */
function oddness({ family: { kind, side }, first, last }: Candidate): number {
  return (kind === 'both' ? 0 : 3) + (side === 'all' ? 0 : 5) + (first === last ? 0 : 5);
}

const CHANNELS = [
  ['theta', 'near'],
  ['theta', 'far'],
  ['phi', 'near'],
  ['phi', 'far'],
] as const;

/** The rows that several faults take up. If they are most, there are too few left to judge them by. */
function coveredRows({ chosen }: Solution): number {
  const lengths = chosen.map(({ first, last }) => last - first + 1);
  const longest = Math.max(0, ...chosen.map(({ family }, i) => (family.kind === 'both' ? 0 : lengths[i])));
  return lengths.reduce((sum, length) => sum + length, -longest);
}

class Search {
  readonly #lines: Lines;
  readonly #leastVariance: number;
  readonly #count: number;
  readonly empty: Solution;

  constructor(lines: Lines, leastVariance: number) {
    [this.#lines, this.#leastVariance, this.#count] = [lines, leastVariance, 2 * lines.rows * lines.data.length];
    const whole = this.choose({ family: lines.families[0], first: 0, last: lines.rows - 1 });
    this.empty = { chosen: [], misfit: productOf(whole.products, whole).re, residual: whole.products, units: [] };
  }

  choose({ family, first, last }: Candidate): Chosen {
    const { precisions, families } = this.#lines;
    const images = family.patterns.map((pattern, line) => weighted(precisions[line], pattern, first, last));
    return { family, first, last, products: new Map(families.map((each) => [each, runningProducts(each, images)])) };
  }

  varianceOf(misfit: number): number {
    return Math.max(this.#leastVariance, misfit / this.#count);
  }

  /** The fault that would explain most of what is left. */
  best({ misfit, residual, units }: Solution): (Candidate & { score: number }) | undefined {
    const { families, rows, data } = this.#lines;
    let best: (Candidate & { score: number }) | undefined;
    for (const family of families) {
      const [sums, others] = [
        residual.get(family) as Float64Array,
        units.map(({ products }) => products.get(family) as Float64Array),
      ];
      const perRow =
        data.length * (family.kind === 'theta' || family.kind === 'phi' ? 1 : 2) * (family.side === 'all' ? 1 : 0.5);
      for (let first = 0; first < rows; first++) {
        const powers = family.powers[first];
        // A gain of most rows is the inverse gain of the others.
        const lengths = family.kind === 'both' ? Math.min(powers.length, Math.ceil(rows / 2)) : powers.length;
        for (let step = 0, from = 2 * first, to = from + 2; step < lengths; step++, to += 2) {
          let power = powers[step];
          for (const other of others) power -= (other[to] - other[from]) ** 2 + (other[to + 1] - other[from + 1]) ** 2;
          const pull = Math.sqrt((sums[to] - sums[from]) ** 2 + (sums[to + 1] - sums[from + 1]) ** 2);
          if (!(power > 1e-9 * powers[step] && pull > SMALLEST * power)) continue;
          const variance = this.varianceOf(misfit - (pull * pull) / power);
          const plain = significance(pull, power, perRow * (step + 1), variance);
          if (best && plain <= best.score) continue;
          const candidate = { family, first, last: first + step };
          // Turning a channel down shrinks its noise too, which the likelihood of the data as measured does not reward.
          const times = family.kind === 'swap' ? 2 : 1;
          const kept =
            (1 - (times * (sums[to] - sums[from])) / power) ** 2 +
            ((times * (sums[to + 1] - sums[from + 1])) / power) ** 2;
          const gain =
            this.#count * Math.log(this.varianceOf(misfit) / variance) + (perRow / times) * (step + 1) * Math.log(kept);
          // With a neighbour's gain set free, little holds the last rows, and the currents are never quite white.
          const loose = units.length > 0 && first >= rows - 3 ? NAMED : 0;
          const score = Math.min(plain, gain) - oddness(candidate) - loose;
          if (!best || score > best.score) best = { ...candidate, score };
        }
      }
    }
    return best;
  }

  /** Minus the log likelihood of the data as measured. Gains could otherwise remove any misfit by turning all rows down. */
  costOf(solution: Solution): number {
    const { rows, data } = this.#lines;
    const amounts = amountsOf(solution);
    let cost = this.#count * Math.log(this.varianceOf(solution.misfit));
    for (let row = 0; row < rows; row++) {
      for (const [port, half] of CHANNELS) {
        const gain = solution.chosen.reduce((sum, { family: { kind, side }, first, last }, i) => {
          const struck =
            first <= row && row <= last && (kind === 'both' || kind === port) && (side === 'all' || side === half);
          return struck ? add(sum, amounts[i]) : sum;
        }, complex(1));
        cost -= data.length * Math.log(abs(gain));
      }
    }
    return cost;
  }

  without(solution: Solution, one: Chosen): Solution {
    return solution.chosen.filter((other) => other !== one).reduce(extended, this.empty);
  }

  /** Chooses each fault anew, given the others: an early choice may have stood for two neighbours. */
  revised(solution: Solution): Solution {
    return solution.chosen.slice(0, -1).reduce((current, one) => {
      const rest = this.without(current, one);
      const best = this.best(rest);
      if (!best || best.score < NAMED) return rest;
      const same = best.family === one.family && best.first === one.first && best.last === one.last;
      return same ? current : extended(rest, this.choose(best));
    }, solution);
  }

  /** Puts one fault in the place of two that overlap, where it explains as much. */
  merged(solution: Solution): Solution {
    for (const [i, one] of solution.chosen.entries()) {
      for (const other of solution.chosen.slice(0, i)) {
        if (one.first > other.last + 1 || other.first > one.last + 1) continue;
        const rest = this.without(this.without(solution, one), other);
        const best = this.best(rest);
        const next = best ? extended(rest, this.choose(best)) : rest;
        if (next.misfit - solution.misfit < NAMED * this.varianceOf(solution.misfit)) return this.merged(next);
      }
    }
    return solution;
  }
}

export interface Findings {
  /** The faults that stand out of all else. */
  readonly faults: readonly Finding[];
  /** The likeliest one, whether it does or not. */
  readonly likeliest: readonly Finding[];
}

/** The faults that explain the data. Noise is taken to have `leastVariance` at least. */
export function findFaults(lines: Lines, leastVariance: number): Findings {
  const search = new Search(lines, leastVariance);
  const most = Math.min(10, Math.ceil(lines.rows / 3));
  let [solution, accepted, likeliest] = [search.empty, search.empty, search.empty];
  for (let step = 0; step <= most + 2 && solution.chosen.length <= most; step++) {
    const best = search.best(solution);
    const next = best ? extended(solution, search.choose(best)) : solution;
    const current = solution;
    const needed = GAP * (current.misfit - next.misfit);
    if (current.chosen.every((one) => search.without(current, one).misfit - current.misfit > needed))
      accepted = current;
    if (!best || best.score < NAMED) break;
    if (step === 0) likeliest = next;
    solution = search.merged(search.revised(next));
    if (!(search.costOf(solution) < search.costOf(current)) || coveredRows(solution) > 0.6 * lines.rows) break;
  }
  const findings = (of: Solution): Finding[] => {
    const amounts = amountsOf(of);
    return of.chosen.map((one, i) => {
      const { length } = extended(search.without(of, one), one).units[of.chosen.length - 1];
      const { family, first, last } = one;
      const deviation = Math.sqrt(search.varianceOf(of.misfit)) / length;
      return { kind: family.kind, side: family.side, first, last, amount: amounts[i], deviation };
    });
  };
  return { faults: findings(accepted), likeliest: findings(likeliest) };
}
