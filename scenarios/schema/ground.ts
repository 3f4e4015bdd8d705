import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { ABSORBER, type GroundSpec, type MaterialSpec } from '../../core/grounds/ground.ts';
import { groundName, MATERIAL_NAMES, resolveGround } from '../../core/grounds/materials.ts';
import { conductivity, length, notNegative, plainNumber, positive, reading } from '../../formats/settings/quantity.ts';
import { closest } from '../../formats/settings/suggestion.ts';
import { text } from './report.ts';

const listed = z.string().meta({ examples: [...MATERIAL_NAMES, '4.61,0', 'asphalt:5cm/soil'] });

const constants = z.strictObject({
  name: text.optional(),
  permittivity: plainNumber.refine((value) => value >= 1, 'must be 1 or more').describe('ε_r.'),
  conductivity: notNegative(conductivity).optional().describe('σ in S/m. Default 0.'),
  permeability: positive(plainNumber).optional().describe('μ_r. Default 1.'),
});

const material: z.ZodType<MaterialSpec> = z.union([listed, constants]);

const layered = z.strictObject({
  name: text.optional(),
  layers: z.array(z.strictObject({ material, thickness: positive(length) })).describe('Top first.'),
  base: material,
});

const written = z.union([listed, constants, layered], {
  error: 'must be a material\'s name, "EPS_R,SIGMA" in quotes, or { permittivity, conductivity }',
});

/** Refuses what is no ground. `others` are further words that its key takes. */
export function checkedGround(spec: GroundSpec, others: readonly string[] = []): GroundSpec {
  try {
    // What can be wrong with a ground is wrong at any frequency.
    resolveGround(spec, 1e9);
    return spec;
  } catch (error) {
    const meant =
      typeof spec === 'string' && /^[a-z _-]+$/i.test(spec) && closest(spec, [...MATERIAL_NAMES, ...others]);
    throw meant ? new InputError(`"${spec}" is not a ground; did you mean "${meant}"?`) : error;
  }
}

export const groundSpec: z.ZodType<GroundSpec> = written.transform(reading((spec) => checkedGround(spec)));

export const floorSpec: z.ZodType<GroundSpec> = written.transform(
  reading((spec) =>
    typeof spec === 'string' && spec.trim().toLowerCase() === ABSORBER ? ABSORBER : checkedGround(spec, [ABSORBER]),
  ),
);

/** The key of the free-space pattern among `references`. */
export const FREE = 'free';

/** A floor's name in results. */
export const floorName = (spec: GroundSpec): string => (spec === ABSORBER ? ABSORBER : groundName(spec));
