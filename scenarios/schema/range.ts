import { z } from 'zod';
import { angle, length, positive } from '../../formats/settings/quantity.ts';

/** Where the probes are. */
export interface RangeGeometry {
  readonly radius: number;
  readonly step: number;
  readonly thetaMax: number;
}

export const PAPER_RANGE: RangeGeometry = { radius: 4, step: 1, thetaMax: 110 };
/** The greatest height to which the paper's range lifts a vehicle. */
export const PAPER_WHEELS_Z = -0.4;

export const PRESET_NAMES = ['low-arch', 'high-arch'] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

interface Preset {
  readonly bandHz: readonly [number, number];
  /** What the paper does not say of this arch. */
  readonly assumption: string;
  geometry(highestHz: number): RangeGeometry;
}

/** The paper's two arches. */
export const PRESETS: Readonly<Record<PresetName, Preset>> = {
  'low-arch': {
    bandHz: [70e6, 400e6],
    assumption: "the high arch's radius and reach, with a step of 2°",
    geometry: () => ({ ...PAPER_RANGE, step: 2 }),
  },
  'high-arch': {
    bandHz: [400e6, 6e9],
    assumption: 'a step of 0.5° when the scenario goes above 2.8 GHz',
    // A step of 1° carries orders up to 179, which a 4.5 m car fills just under 3 GHz.
    geometry: (highestHz) => ({ ...PAPER_RANGE, step: highestHz > 2.8e9 ? 0.5 : 1 }),
  },
};

const preset = z.enum(PRESET_NAMES);

const keys = z.strictObject({
  preset: preset.optional().describe("One of the paper's arches; the other keys override it."),
  radius: positive(length).optional().describe('Default 4 m.'),
  step: positive(angle).optional().describe('In θ and φ; it must divide 360°. Default 1°.'),
  thetaMax: angle
    .refine((value) => value > 0 && value <= 180, 'must be above 0° and up to 180°')
    .optional()
    .describe('How far down the probes reach. Default 110°.'),
});

/** A preset's name, or keys. */
export const range: z.ZodType<z.output<typeof keys>> = z.union([
  z
    .string()
    .meta({ enum: [...PRESET_NAMES] })
    .pipe(preset)
    .transform((name) => ({ preset: name })),
  keys,
]);
