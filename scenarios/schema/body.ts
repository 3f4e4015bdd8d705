import { z } from 'zod';
import { length, plainNumber, position, positive } from '../../formats/settings/quantity.ts';
import type { BodySpec, FullWaveSpec } from '../../fullwave/specs.ts';
import { filePath } from './report.ts';

const size = positive(length);

const car = z
  .strictObject({
    length: size,
    width: size,
    height: size.describe('Of the roof above the road.'),
    clearance: size.optional().describe('Of the underside above the road. Default 0.2 m.'),
    shape: z.enum(['sedan', 'van']).optional().describe('Default sedan.'),
  })
  .describe('A generated car, centred on the z axis, with its wheels at z = 0.');

const cellSize = size.optional().describe('Of a generated grid. Default: chosen for the frequency.');

/** `mm` alone stands for `1 mm`. */
const unit = z
  .union([z.number(), z.string()])
  .transform((given): number | string => (/^\s*\p{L}/u.test(String(given)) ? `1 ${given}` : given))
  .pipe(size);

const model = z
  .strictObject({
    file: filePath.optional().describe('A NEC-2 deck or an STL surface, with its wheels at z = 0.'),
    car: car.optional(),
    unit: unit.optional().describe("The file's unit of length, such as mm. Default m."),
    offset: position.optional().describe('Moves the model.'),
    cellSize,
  })
  .refine((body) => (body.file === undefined) !== (body.car === undefined), 'needs either file or car')
  .refine((body) => !(body.car && body.unit), 'takes a unit only with a file');

export const bodySpec: z.ZodType<BodySpec> = z.union([filePath, model]);

const antenna = z.strictObject({
  position: position.describe("The monopole's foot, with the wheels at z = 0. It moves to the nearest node."),
  direction: z.tuple([plainNumber, plainNumber, plainNumber]).optional().describe('Default: out of the body.'),
  length: size.optional().describe('Default: a quarter of a wavelength.'),
});

export const fullWaveSpec: z.ZodType<FullWaveSpec> = z
  .strictObject({
    deck: filePath.optional().describe('A NEC-2 deck with a voltage source, with its wheels at z = 0.'),
    car: car.optional(),
    antenna: antenna.optional(),
    cellSize,
  })
  .refine(
    (spec) => (spec.deck === undefined ? spec.car && spec.antenna : !(spec.car || spec.antenna || spec.cellSize)),
    'needs either a deck alone, or a car and an antenna',
  );

/** A file that a piece names, and the keys that lead to it from the piece. */
export interface NamedInPiece {
  readonly key: string[];
  readonly name: string;
}

export function bodyFiles(spec: BodySpec): NamedInPiece[] {
  if (typeof spec === 'string') return [{ key: [], name: spec }];
  return spec.file === undefined ? [] : [{ key: ['file'], name: spec.file }];
}

export function fullWaveFiles(spec: FullWaveSpec): NamedInPiece[] {
  return spec.deck === undefined ? [] : [{ key: ['deck'], name: spec.deck }];
}
