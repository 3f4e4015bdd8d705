import type { SAMPLE_COLUMNS } from '../../core/fields/field.ts';
import { formatCount } from '../../core/limits.ts';
import type { Lines } from '../bytes/lines.ts';
import { FILE_LIMITS } from '../limits.ts';
import { SPOOLED_LIMITS, type Spool } from '../spool.ts';

/**
 * How a sample at negative θ, which lies in the direction (−θ, φ + 180°), gives its components.
 * `continuous`: along the unit vectors of the signed θ, so folding negates both. `folded`: already as they belong there.
 */
export type NegativeTheta = 'continuous' | 'folded';

/** A number that each sample may have beside its field. */
export type Extra = (typeof SAMPLE_COLUMNS)[number] | 'radiusM';

/** Some rows in the order of the file. Storage grows by pages, so that nothing is ever copied. */
export interface Page {
  count: number;
  /** For each row: the place of its θ in `thetas`, that of its φ in `phis`, and its line. */
  readonly keys: Uint32Array;
  /** For each row: Re Eθ, Im Eθ, Re Eφ, Im Eφ, and each of the samples' extras. */
  readonly numbers: Float64Array;
}

/** One sample as the file gave it. Its numbers start at `numbers[at]`. */
export interface Row {
  readonly thetaDeg: number;
  readonly phiDeg: number;
  readonly numbers: Float64Array;
  readonly at: number;
  readonly line: number;
}

const LARGEST_PAGE = 2 ** 15;
const MOST_SAMPLES = FILE_LIMITS.samples;
const MOST_POWER = FILE_LIMITS.magnitude ** 2;

/** What a file has used of its limits so far. */
interface Usage {
  samples: number;
  blocks: number;
  /** With one, the limit on samples is that of each block. */
  spool?: Spool;
}

const usage = new WeakMap<Lines, Usage>();

function usageOf(lines: Lines): Usage {
  const used = usage.get(lines) ?? { samples: 0, blocks: 0 };
  usage.set(lines, used);
  return used;
}

/** Lets the samples that are read from these lines wait on disk. */
export function spoolSamples(lines: Lines, spool?: Spool): void {
  usageOf(lines).spool = spool;
}

/** Refuses counts from a header that cannot be counts, or that would take the file past the limit on samples. */
export function checkSampleCount(lines: Lines, ...counts: number[]): number {
  const wrong = counts.find((count) => !Number.isInteger(count) || count < 1);
  if (wrong !== undefined) throw lines.refusal(`a count must be a whole number of 1 or more, not ${wrong}`);
  const total = counts.reduce((product, count) => product * count, 1);
  const { samples, spool } = usageOf(lines);
  if ((spool ? 0 : samples) + total > FILE_LIMITS.samples) throw tooManySamples(lines);
  return total;
}

function tooManySamples(lines: Lines, limit: number = FILE_LIMITS.samples): Error {
  return lines.refusal(`the file has more samples than the limit of ${formatCount(limit)}`);
}

/** Counts what is stored in some other form than `Samples` towards the file's limit. */
export function reserveSamples(lines: Lines, count: number): void {
  usageOf(lines).samples += checkSampleCount(lines, count);
  if (usageOf(lines).samples > MOST_SAMPLES) throw tooManySamples(lines);
}

export function countBlock(lines: Lines): void {
  if (++usageOf(lines).blocks > FILE_LIMITS.blocks) {
    throw lines.refusal(`the file has more frequencies or blocks than the limit of ${formatCount(FILE_LIMITS.blocks)}`);
  }
}

/** Refuses angles that are said to be degrees, but end at π or π/2 and nowhere pass 2π. */
export function checkDegrees({ thetas, phis, lines, pages }: Samples): void {
  const [theta, phi] = [thetas, phis].map(({ degrees }) => degrees.reduce((a, b) => Math.max(a, b, -b), 0));
  const endsAt = (angle: number): boolean => [0.5, 1, 2].some((turns) => Math.abs(angle - turns * Math.PI) < 2e-3);
  if (Math.max(theta, phi) > 6.3 || !(endsAt(theta) || endsAt(phi))) return;
  const cause = `θ reaches only ${theta} and φ only ${phi}, so they look like radians; here they must be degrees`;
  throw lines.refusal(cause, pages[0].keys[2]);
}

/** Each different angle of an axis, in the order in which they first appear. */
export class AngleList {
  readonly degrees: number[] = [];
  readonly #places = new Map<number, number>();
  #last = 0;

  /** −1 for a new angle. Rows mostly come in loops, so the last angle and the one after it are tried first. */
  placeOf(deg: number): number {
    const last = this.#last;
    const { length } = this.degrees;
    if (last < length && this.degrees[last] === deg) return last;
    const place = last + 1 < length && this.degrees[last + 1] === deg ? last + 1 : (this.#places.get(deg) ?? -1);
    if (place >= 0) this.#last = place;
    return place;
  }

  append(deg: number): number {
    this.#last = this.degrees.push(deg) - 1;
    this.#places.set(deg, this.#last);
    return this.#last;
  }
}

/** The samples of one frequency as a file lists them: in any order, with signed θ, seams and doubled cuts. */
export class Samples {
  readonly lines: Lines;
  readonly rule: NegativeTheta;
  readonly extras: readonly Extra[];
  /** Numbers a row: 4, and one for each extra. */
  readonly width: number;
  readonly thetas = new AngleList();
  readonly phis = new AngleList();
  count = 0;
  readonly #pages: Page[] = [];
  readonly #used: Usage;
  #room = 0;
  #page: Page = { count: 0, keys: new Uint32Array(0), numbers: new Float64Array(0) };

  constructor(lines: Lines, rule: NegativeTheta = 'continuous', extras: readonly Extra[] = []) {
    countBlock(lines);
    this.lines = lines;
    this.rule = rule;
    this.extras = extras;
    this.width = 4 + extras.length;
    this.#used = usageOf(lines);
  }

  /** With a spool they are good until two other blocks have been looked at, or a row is added. */
  get pages(): readonly Page[] {
    this.#used.spool?.load(this.#pages);
    return this.#pages;
  }

  /** Adds the `width` numbers that start at `numbers[from]`. */
  add(thetaDeg: number, phiDeg: number, numbers: Float64Array, from = 0, line: number = this.lines.number): void {
    let page = this.#page;
    if (page.count === this.#room) page = this.#newPage();
    if (++this.#used.samples > MOST_SAMPLES) this.#checkSpooled();
    const { keys, numbers: stored } = page;
    const row = page.count++;
    this.count++;
    const theta = this.thetas.placeOf(thetaDeg);
    const phi = this.phis.placeOf(phiDeg);
    keys[3 * row] = theta >= 0 ? theta : this.#newAngle(this.thetas, 'θ', thetaDeg, line);
    keys[3 * row + 1] = phi >= 0 ? phi : this.#newAngle(this.phis, 'φ', phiDeg, line);
    keys[3 * row + 2] = line;
    // This runs for every row of a file, and written out it is markedly quicker than as a loop.
    const to = this.width * row;
    const a = numbers[from];
    const b = numbers[from + 1];
    const c = numbers[from + 2];
    const d = numbers[from + 3];
    let power = a * a + b * b + c * c + d * d;
    stored[to] = a;
    stored[to + 1] = b;
    stored[to + 2] = c;
    stored[to + 3] = d;
    for (let part = 4; part < this.width; part++) {
      stored[to + part] = numbers[from + part];
      power += numbers[from + part] ** 2;
    }
    if (!(power <= MOST_POWER)) {
      throw this.lines.refusal(`a value is beyond the limit of ${FILE_LIMITS.magnitude}`, line);
    }
  }

  /** Gives these rows back to the file's limits, before they are added to other samples. */
  release(): void {
    this.#used.samples -= this.count;
    this.#used.blocks--;
  }

  #checkSpooled(): void {
    if (!this.#used.spool || this.count >= MOST_SAMPLES) throw tooManySamples(this.lines);
    if (this.#used.samples > SPOOLED_LIMITS.samples) throw tooManySamples(this.lines, SPOOLED_LIMITS.samples);
  }

  #newPage(): Page {
    const { spool } = this.#used;
    spool?.shelve(this.#page);
    this.#room = Math.min(LARGEST_PAGE, spool?.pageRows ?? LARGEST_PAGE, Math.max(16, this.count >> 1));
    this.#page = {
      count: 0,
      keys: new Uint32Array(3 * this.#room),
      numbers: new Float64Array(this.width * this.#room),
    };
    this.#pages.push(this.#page);
    return this.#page;
  }

  /** The rows from `first` on, for a format that completes them later. */
  *rows(first = 0): Generator<Row> {
    const [thetas, phis] = [this.thetas.degrees, this.phis.degrees];
    let before = 0;
    for (const { count, keys, numbers } of this.pages) {
      const start = Math.max(0, first - before);
      before += count;
      for (let row = start; row < count; row++) {
        const [thetaDeg, phiDeg] = [thetas[keys[3 * row]], phis[keys[3 * row + 1]]];
        yield { thetaDeg, phiDeg, numbers, at: this.width * row, line: keys[3 * row + 2] };
      }
    }
  }

  #newAngle(known: AngleList, name: 'θ' | 'φ', angleDeg: number, line: number): number {
    const most = name === 'θ' ? 360 : 720;
    if (!(Math.abs(angleDeg) <= most + 0.01)) {
      throw this.lines.refusal(`${name} is ${angleDeg}°, outside −${most}° to ${most}°`, line);
    }
    if (known.degrees.length >= FILE_LIMITS.angles) {
      const cause = `${name} takes more different values than the limit of ${formatCount(FILE_LIMITS.angles)}`;
      throw this.lines.refusal(cause, line);
    }
    return known.append(angleDeg);
  }
}

/** Whether a block's content is samples, as against spherical waves. */
export function isSampled(content: object): content is Samples {
  return 'pages' in content;
}
