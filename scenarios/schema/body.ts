import { z } from 'zod';
import { length, plainNumber, position, positive } from '../../formats/settings/quantity.ts';
import { AXES, type BodySpec, CAR_SHAPES, type FullWaveSpec } from '../../fullwave/specs.ts';
import { filePath } from './report.ts';

const size = positive(length);

const car = z
  .strictObject({
    length: size,
    width: size,
    height: size.describe('Of the roof above the road.'),
    clearance: size.optional().describe('Of the underside above the road. Default 0.2 m.'),
    shape: z.enum(CAR_SHAPES).optional().describe('Default sedan.'),
  })
  .describe('A generated car of sheet metal, centred on the z axis, with its wheels at z = 0.');

const cellSize = size.optional().describe('The edge length of the mesh. Default: chosen for the frequency.');

/** `mm` alone stands for `1 mm`. */
const unit = z
  .union([z.number(), z.string()])
  .transform((given): number | string => (/^\s*\p{L}/u.test(String(given)) ? `1 ${given}` : given))
  .pipe(size);

const model = z
  .strictObject({
    file: filePath.optional().describe('An STL or OBJ surface or a NEC-2 deck, with its wheels at z = 0.'),
    car: car.optional(),
    unit: unit.optional().describe("The file's unit of length, such as mm. Default m."),
    up: z.enum(AXES).optional().describe("The file's axis that points up. Default z."),
    nose: z.enum(AXES).optional().describe("The file's axis that points to the nose. Default x."),
    skip: z.array(z.string().min(1)).optional().describe('Parts to leave out, such as glass, tyres and seats.'),
    offset: position.optional().describe('Moves the model, once it is turned.'),
    cellSize,
    antenna: position
      .optional()
      .describe("The measured antenna's foot, with the wheels at z = 0. Default: found from the scan."),
  })
  .refine((body) => (body.file === undefined) !== (body.car === undefined), 'needs either file or car')
  .refine(
    (body) => !(body.car && (body.unit || body.up || body.nose || body.skip)),
    'takes a unit, axes and parts to skip only with a file',
  );

export const bodySpec: z.ZodType<BodySpec> = z.union([filePath, model]);

const antenna = z.strictObject({
  position: position.describe("The strip's foot, with the wheels at z = 0. It moves to the nearest point of the body."),
  direction: z.tuple([plainNumber, plainNumber, plainNumber]).optional().describe('Default: out of the body.'),
  length: size.optional().describe('Default: a quarter of a wavelength.'),
  width: size.optional().describe('Default: a fiftieth of a wavelength, or less on a fine mesh.'),
  standoff: size.optional().describe('It runs this far straight out of the body, and then bends into its direction.'),
  impedance: plainNumber
    .pipe(z.number().min(0))
    .optional()
    .describe('In series at its foot, in ohms. Default: 0 if fed, 50 if idle.'),
});

export const fullWaveSpec: z.ZodType<FullWaveSpec> = z
  .strictObject({
    deck: filePath.optional().describe('A NEC-2 deck with a voltage source, with its wheels at z = 0.'),
    unit: unit.optional().describe("The deck's unit of length, such as mm. Default m."),
    offset: position.optional().describe('Moves the deck.'),
    car: car.optional(),
    body: bodySpec.optional().describe('An STL or OBJ surface, with its wheels at z = 0.'),
    antenna: antenna.optional().describe('A strip, fed with 1 V.'),
    idleAntennas: z.array(antenna).max(32).optional().describe('Other strips, which end in loads.'),
    cellSize,
  })
  .refine(
    ({ deck, car, body, antenna, idleAntennas, cellSize }) =>
      deck === undefined ? antenna && !car !== !body : !(car || body || antenna || idleAntennas || cellSize),
    'needs either a deck alone, or a car and an antenna, or a body and an antenna',
  )
  .refine(
    ({ deck, unit, offset }) => deck || !(unit || offset),
    'takes a unit and an offset only with a deck; a body has its own',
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
  if (spec.body !== undefined) return bodyFiles(spec.body).map(({ key, name }) => ({ key: ['body', ...key], name }));
  return spec.deck === undefined ? [] : [{ key: ['deck'], name: spec.deck }];
}
