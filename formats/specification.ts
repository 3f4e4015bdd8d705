import { basename } from 'node:path';
import { z } from 'zod';
import { InputError } from '../core/errors.ts';
import { groundName } from '../core/grounds/materials.ts';
import type { ThetaWindow } from '../core/metrics/enl.ts';
import {
  ARRIVALS,
  FIGURE_KINDS,
  FIGURE_NAMES,
  type FigureRequest,
  POLARISATIONS,
} from '../core/metrics/figures/figure.ts';
import { DEFAULT_OUTDOOR, type Outdoor } from '../core/metrics/figures/several-antennas.ts';
import { parseQuantity } from '../core/units.ts';
import { readDocument } from './document.ts';
import { type KeyPath, type Problem, parseChecked, refusal } from './settings/problems.ts';
import { angle, frequency, level, oneOrMore, reading } from './settings/quantity.ts';

/** A figure and its bounds, in its own unit. With neither bound it is reported and not graded. */
export interface Limit {
  readonly request: FigureRequest;
  readonly min?: number;
  readonly max?: number;
  /** Default: every port that was measured in the band. */
  readonly ports?: readonly string[];
}

export interface Band {
  readonly name: string;
  /** Each from and to, both included. */
  readonly spansHz: readonly (readonly [number, number])[];
  readonly limits: readonly Limit[];
}

/** What a customer asks of a vehicle's antennas. docs/figures.md has the file's keys. */
export interface Specification {
  readonly name: string;
  readonly outdoor: Outdoor;
  readonly bands: readonly Band[];
}

const MOST_LIMITS = 2000;
const FREE = /^\s*free(?:[ -]?space)?\s*$/i;

const written = z.union([z.string(), z.number()], {
  error: ({ input }) => (input === undefined ? undefined : 'must be text or a number'),
});
const name = written.transform((given) => String(given).trim()).refine((text) => text !== '', 'must not be empty');
/** Null is free space. */
const grounds = oneOrMore(z.string().transform(reading((text) => (FREE.test(text) ? null : groundName(text)))));
const theta = angle.refine((deg) => deg >= 0 && deg <= 180, 'must lie from 0° at the zenith to 180°');
const upwards = ([from, to]: readonly number[]): boolean => from <= to;
const span = z
  .tuple([frequency, frequency], { error: 'must be two frequencies, such as [617 MHz, 960 MHz]' })
  .refine(upwards, 'must run upwards')
  .refine(([from]) => from >= 1e5, 'needs its unit at both ends, as a bare number is in Hz');

const limit = z.strictObject({
  figure: z.enum(FIGURE_NAMES),
  theta: z
    .union([
      z.tuple([theta, theta], { error: 'must be one angle or two, [from, to]' }).refine(upwards, 'must run upwards'),
      theta,
    ])
    .optional(),
  at: oneOrMore(theta).optional(),
  polarisation: z.enum(POLARISATIONS).optional(),
  arrival: z.enum(ARRIVALS).optional(),
  share: written.optional(),
  ground: grounds.optional(),
  ports: oneOrMore(name).optional(),
  min: written.optional(),
  max: written.optional(),
});

const schema = z.strictObject({
  name: name.optional(),
  ground: grounds.optional(),
  outdoor: z
    .strictObject({
      elevation: angle.refine((deg) => deg >= 0 && deg <= 90, 'must lie from 0° to 90°').optional(),
      spread: angle.refine((deg) => deg >= 1, 'must be 1° or more').optional(),
      crossPolar: level.refine((db) => Math.abs(db) <= 60, 'must lie within ±60 dB').optional(),
    })
    .optional(),
  bands: z
    .array(
      z.strictObject({
        name,
        frequency: z.union([span.transform((one) => [one]), z.array(span).min(1)]),
        ground: grounds.optional(),
        ports: oneOrMore(name).optional(),
        limits: z.array(limit).min(1),
      }),
    )
    .min(1),
});

type WrittenLimit = z.output<typeof limit>;

function percentOf(given: string | number): number | undefined {
  const digits = /^(.*)%$/.exec(String(given).trim())?.[1];
  return digits === undefined ? undefined : parseQuantity(digits, 'number') / 100;
}

function boundOf({ figure }: WrittenLimit, given: string | number): number {
  const { unit } = FIGURE_KINDS[figure];
  if (unit === '') {
    const value = percentOf(given) ?? parseQuantity(given, 'number');
    if (value < 0 || value > 1) throw new InputError('a correlation lies from 0 to 1');
    return value;
  }
  const isPower = figure === 'efficiency' || figure === 'partial-power';
  const share = isPower ? percentOf(given) : undefined;
  if (share !== undefined && !(share > 0)) throw new InputError('must be more than 0 %');
  const db = share
    ? 10 * Math.log10(share)
    : parseQuantity(unit === 'dBi' ? String(given).replace(/dBic?\s*$/i, '') : given, 'level');
  if (isPower && db > 0)
    throw new InputError(`${given} is over 100 %: write it in dB or in per cent, such as -3 dB or 50 %`);
  if (unit === 'dB' && !isPower && db < 0) throw new InputError(`a ${figure.replaceAll('-', ' ')} is never under 0 dB`);
  return db;
}

function shareOf(given: string | number = '90 %'): number {
  const share = percentOf(given) ?? parseQuantity(given, 'number');
  if (share < 0 || share > 1) throw new InputError('must lie from 0 to 100 %, written as 90 % or 0.9');
  return share;
}

/** One limit for each ground and each angle of `at`. */
function limitsOf(given: WrittenLimit, refuse: (key: string, message: string) => void): Limit[] {
  const { figure, at, theta: band, ports, polarisation } = given;
  const { takes, of } = FIGURE_KINDS[figure];
  const read = <T>(key: string, job: () => T): T | undefined => {
    try {
      return job();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return void refuse(key, error.message);
    }
  };
  for (const key of ['theta', 'at', 'polarisation', 'arrival', 'share'] as const) {
    const taken = takes.includes(key === 'theta' || key === 'at' ? 'thetaDeg' : key);
    if (given[key] !== undefined && !taken) refuse(key, `does not go with ${figure}`);
  }
  if (at && band !== undefined) refuse('at', 'give theta or at, not both');
  if (!at && band === undefined && takes.includes('thetaDeg') && figure !== 'peak-gain')
    refuse('theta', `is required for ${figure}`);
  if (of !== 'port' && ports && new Set(ports).size < 2) refuse('ports', `${figure} needs two ports or more`);
  const [min, max] = (['min', 'max'] as const).map((key) => {
    const bound = given[key];
    return bound === undefined ? undefined : read(key, () => boundOf(given, bound));
  });
  if (min !== undefined && max !== undefined && min > max) refuse('min', 'is above max');
  const share = takes.includes('share') ? read('share', () => shareOf(given.share)) : undefined;
  const arrival = takes.includes('arrival') ? (given.arrival ?? 'even') : undefined;
  const windows = (at ?? [band]).map((each): ThetaWindow | undefined =>
    typeof each === 'number' ? [each, each] : each,
  );
  if (figure === 'partial-power' && windows.some((each) => each && each[0] === each[1]))
    refuse('theta', 'a partial power needs a band of some width');
  return (given.ground ?? [null]).flatMap((ground) =>
    windows.map((thetaDeg) => {
      if (ground && thetaDeg && thetaDeg[1] > 90) {
        refuse(
          at ? 'at' : 'theta',
          `θ = ${thetaDeg[1]}° is under the ${ground}: end at 90°, or give this limit "ground: free"`,
        );
      }
      return {
        request: { figure, ground: ground ?? undefined, thetaDeg, polarisation, arrival, share },
        min,
        max,
        ports,
      };
    }),
  );
}

/** Reads and checks a specification, in YAML or JSON. */
export function readSpecification(path: string): Specification {
  const { data, lineOf } = readDocument(path);
  const place = { label: path, lineOf };
  const given = parseChecked(schema, data, place);
  const problems: Problem[] = [];
  const refuse = (keys: KeyPath, message: string): void => void problems.push({ path: ['bands', ...keys], message });
  let count = 0;
  const bands = given.bands.map((band, b): Band => {
    const limits = band.limits.flatMap((each, l) => {
      const whole = { ...each, ground: each.ground ?? band.ground ?? given.ground, ports: each.ports ?? band.ports };
      count += (whole.ground?.length ?? 1) * (whole.at?.length ?? 1);
      if (count > MOST_LIMITS) throw new InputError(`${path}: it has more than ${MOST_LIMITS} limits`);
      return limitsOf(whole, (key, message) => refuse([b, 'limits', l, key], message));
    });
    if (given.bands.findIndex((other) => other.name === band.name) < b)
      refuse([b, 'name'], 'an earlier band has this name');
    return { name: band.name, spansHz: band.frequency, limits };
  });
  if (problems.length > 0) throw refusal(problems, place);
  const { elevation, spread, crossPolar } = given.outdoor ?? {};
  const outdoor = {
    elevationDeg: elevation ?? DEFAULT_OUTDOOR.elevationDeg,
    spreadDeg: spread ?? DEFAULT_OUTDOOR.spreadDeg,
    crossPolarDb: crossPolar ?? DEFAULT_OUTDOOR.crossPolarDb,
  };
  return { name: given.name ?? basename(path), outdoor, bands };
}
