import { z } from 'zod';
import type { Vector3 } from '../../core/fields/box.ts';
import { cornersOf } from '../../core/fields/pose.ts';
import { lattice } from '../../emulator/sources/array.ts';
import { isTransverse } from '../../emulator/sources/huygens.ts';
import { sourceOutline } from '../../emulator/sources/source.ts';
import { type Amplitude, ORIGIN, shift } from '../../emulator/vector.ts';
import { angle, complexNumber, length, plainNumber, position, positive } from '../../formats/settings/quantity.ts';
import { filePath } from './report.ts';

const MOST_ELEMENTS = 10_000;

const amplitude: z.ZodType<Amplitude> = z
  .union([complexNumber, z.strictObject({ re: plainNumber, im: plainNumber })])
  .transform((value) => (value.im === 0 ? value.re : value));

const triple = <T>(part: z.ZodType<T>, what: string) =>
  z.tuple([part, part, part], { error: ({ input }) => (input === undefined ? undefined : `must be three ${what}`) });

const isZero = (value: Amplitude): boolean => value === 0;
const strength = amplitude.refine((value) => !isZero(value), 'must not be 0').optional();
const moment = triple(amplitude, 'numbers, [x, y, z]').refine((parts) => !parts.every(isZero), 'must not be all 0');
const pointing = triple(plainNumber, 'numbers, [x, y, z]').refine((parts) => !parts.every(isZero), 'must not be all 0');

const wire = {
  axis: pointing.optional().describe('Default [0, 0, 1].'),
  length: positive(length).describe('From end to end.'),
  current: strength.describe('The largest current on the wire, in A. Default 1.'),
};

const fromFile = (what: string) => ({
  file: filePath.describe(what),
  position: position.default(ORIGIN).describe('Where its origin goes.'),
  rotation: triple(angle, 'angles, about [x, y, z]').optional().describe('Degrees about x, then y, then z.'),
  weight: strength.describe('A complex factor. Default 1.'),
});

/** The sources that can stand alone or be an array's element, which needs no position. */
function singles(place: z.ZodType<Vector3>) {
  const source = <T extends string, S extends z.ZodRawShape>(type: T, shape: S) =>
    z.strictObject({ type: z.literal(type), position: place, ...shape });
  return [
    source('electric-dipole', { moment: moment.describe('In A·m.') }),
    source('magnetic-dipole', { moment: moment.describe('In V·m.') }),
    source('huygens', {
      direction: pointing.describe('Where its beam points.'),
      moment: moment.describe('The electric moment in A·m, at right angles to direction.'),
    }).refine(isTransverse, { path: ['moment'], message: 'must be at right angles to direction' }),
    source('wire-dipole', wire),
    source('monopole', wire),
    z.strictObject({
      type: z.literal('spherical-waves'),
      ...fromFile('A .sph file, or a pattern on the whole sphere.'),
    }),
    z.strictObject({ type: z.literal('nec-currents'), ...fromFile('The output of nec2c, with its currents.') }),
  ] as const;
}

const element = z.discriminatedUnion('type', singles(position.default(ORIGIN)));
const copies = z.int().min(1).max(MOST_ELEMENTS);

const arrayKeys = z.strictObject({
  type: z.literal('array'),
  position: position.describe('Its centre.'),
  element: element.describe('A source of any other type but dipole-cloud.'),
  count: z
    .union([copies, triple(copies, 'counts, along [x, y, z]')])
    .optional()
    .describe('A line of n, or [nx, ny, nz].'),
  spacing: position
    .optional()
    .describe('For a line, the step from each element to the next; else the pitch along x, y, z.'),
  offsets: z.array(position).min(1).max(MOST_ELEMENTS).optional().describe('In place of count and spacing.'),
  weights: z.array(amplitude).optional().describe('One for each element, x running fastest. Default all 1.'),
  steer: z.tuple([angle, angle]).optional().describe('θ and φ of the beam, in degrees.'),
});

type ArraySpec = z.output<typeof arrayKeys>;

/** Each element's place, from the array's position. */
export function arrayOffsets({ offsets, count = 1, spacing = ORIGIN }: ArraySpec): Vector3[] {
  if (offsets) return offsets;
  if (typeof count !== 'number') return lattice(count, spacing);
  return Array.from({ length: count }, (_, i) => shift(ORIGIN, spacing, i - (count - 1) / 2));
}

function arrayProblem({ offsets, count, spacing, weights, steer }: ArraySpec): [keyof ArraySpec, string] | undefined {
  if (offsets && (count || spacing)) return ['offsets', 'stands in place of count and spacing'];
  if (!offsets && !count) return ['count', 'is required, with spacing, or else offsets'];
  if (count && !spacing) return ['spacing', 'is required with count'];
  const total = offsets?.length ?? [count ?? 1].flat().reduce((product, each) => product * each);
  if (total > MOST_ELEMENTS) return ['count', `makes more than ${MOST_ELEMENTS} elements`];
  const stacked = Array.isArray(count) ? count.some((n, i) => n > 1 && !spacing?.[i]) : spacing?.every(isZero);
  if (total > 1 && stacked) return ['spacing', 'puts elements on top of each other'];
  if (weights && weights.length !== total) return ['weights', `has ${weights.length} entries for ${total} elements`];
  if (weights?.every(isZero)) return ['weights', 'must not be all 0'];
  if (steer && !(steer[0] >= 0 && steer[0] <= 180)) return ['steer', 'takes θ within 0–180°, then φ'];
  return undefined;
}

const array = arrayKeys.superRefine((spec, context) => {
  const problem = arrayProblem(spec);
  if (problem) context.addIssue({ code: 'custom', path: [problem[0]], message: problem[1] });
});

const cloud = z.strictObject({
  type: z.literal('dipole-cloud'),
  box: z
    .tuple([length, length, length, length, length, length])
    .refine(
      (box) => [0, 2, 4].every((i) => box[i] <= box[i + 1]),
      'runs backwards: its order is x0, x1, y0, y1, z0, z1',
    )
    .describe('x0, x1, y0, y1, z0, z1.'),
  count: copies.describe('Random dipoles, electric and magnetic by turns.'),
  seed: z.int().default(1),
});

export const sourceSpec = z.discriminatedUnion('type', [...singles(position), array, cloud]);

/** One entry of `sources`, checked. Its files have not been read. */
export type SourceSpec = z.output<typeof sourceSpec>;

/** Points whose convex hull holds the source. One that is in a file gives its position only. */
export function specOutline(spec: SourceSpec): Vector3[] {
  if ('file' in spec) return [spec.position];
  if (spec.type === 'dipole-cloud') return cornersOf(spec.box);
  if (spec.type !== 'array') return sourceOutline(spec);
  const points = specOutline(spec.element).map((point) => shift(point, spec.position));
  return arrayOffsets(spec).flatMap((offset) => points.map((point) => shift(point, offset)));
}

/** The files that the sources name, each with its key under `sources`. */
export function sourceFiles(specs: readonly SourceSpec[]): { key: (string | number)[]; name: string }[] {
  return specs.flatMap((spec, i) => {
    if ('file' in spec) return [{ key: [i, 'file'], name: spec.file }];
    return 'element' in spec && 'file' in spec.element
      ? [{ key: [i, 'element', 'file'], name: spec.element.file }]
      : [];
  });
}
