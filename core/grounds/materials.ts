import { EPSILON0 } from '../constants.ts';
import { InputError, type Warning } from '../errors.ts';
import { formatFrequency, parseQuantity, rounded } from '../units.ts';
import type { Ground, GroundSpec, MaterialSpec, Medium } from './ground.ts';

interface Material {
  at(frequencyHz: number): Medium | 'pec';
  /** Where its formula was fitted, in Hz. */
  readonly band?: readonly [number, number];
}

const constant = (permittivity: number, conductivity: number): Material => ({
  at: () => ({ permittivity, conductivity, permeability: 1 }),
});

/** ITU-R P.2040: ε_r = a·f^b and σ = c·f^d S/m, with f in GHz. */
const powerLaw = (a: number, b: number, c: number, d: number, topGhz: number): Material => ({
  at: (hz) => ({ permittivity: a * (hz / 1e9) ** b, conductivity: c * (hz / 1e9) ** d, permeability: 1 }),
  band: [1e9, topGhz * 1e9],
});

/** Fresh water at 20 °C: one Debye relaxation at 17 GHz, and 10 mS/m from dissolved salts. */
const water: Material = {
  at(hz) {
    const ratio = hz / 17e9;
    const relaxing = (80.1 - 5.4) / (1 + ratio ** 2);
    const conductivity = 0.01 + 2 * Math.PI * hz * EPSILON0 * relaxing * ratio;
    return { permittivity: 5.4 + relaxing, conductivity, permeability: 1 };
  },
};

const MATERIALS = new Map<string, Material>([
  ['asphalt', constant(4.61, 0)],
  ['soil', constant(2.25, 0.16)],
  ['pec', { at: () => 'pec' }],
  ['air', constant(1, 0)],
  ['water', water],
  ['asphalt-concrete', powerLaw(4.83, 0, 0.0108, 1.3969, 40)],
  ['concrete', powerLaw(5.24, 0, 0.0462, 0.7822, 100)],
  ['very-dry-ground', powerLaw(3, 0, 0.00015, 2.52, 10)],
  ['medium-dry-ground', powerLaw(15, -0.1, 0.035, 1.63, 10)],
  ['wet-ground', powerLaw(30, -0.4, 0.15, 1.3, 10)],
]);

export const MATERIAL_NAMES: readonly string[] = [...MATERIALS.keys()];

interface Named extends Material {
  readonly name: string;
}

function fromConstants(spec: Exclude<MaterialSpec, string>): Named {
  const { permittivity, conductivity = 0, permeability = 1 } = spec;
  const check = (name: string, value: number, valid: boolean, rule: string): void => {
    if (!(valid && value < 1e30)) throw new InputError(`a ground's ${name} must be ${rule} and finite, not ${value}`);
  };
  check('permittivity', permittivity, permittivity >= 1, '1 or more');
  check('conductivity', conductivity, conductivity >= 0, '0 S/m or more');
  check('permeability', permeability, permeability > 0, 'more than 0');
  const name = spec.name ?? [permittivity, conductivity, ...(permeability === 1 ? [] : [permeability])].join(',');
  return { name, at: () => ({ permittivity, conductivity, permeability }) };
}

function material(spec: MaterialSpec): Named {
  if (typeof spec !== 'string') return fromConstants(spec);
  const spelt = spec
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, '-');
  const name = spelt === 'metal' ? 'pec' : spelt;
  const listed = MATERIALS.get(name);
  if (listed) return { name, ...listed };
  const parts = spec.split(',');
  if (!/^\s*[-+.\d]/.test(spec) || parts.length < 2 || parts.length > 3) {
    throw new InputError(
      `"${spec}" is not a ground: name one of ${MATERIAL_NAMES.join(', ')}; or give EPS_R,SIGMA such as 4.61,0; or layers such as asphalt:5cm/soil`,
    );
  }
  return fromConstants({
    permittivity: parseQuantity(parts[0], 'number'),
    conductivity: parseQuantity(parts[1], 'conductivity'),
    permeability: parts.length === 3 ? parseQuantity(parts[2], 'number') : 1,
  });
}

interface Stack {
  readonly name: string;
  readonly layers: readonly (Named & { readonly thicknessM: number })[];
  readonly base: Named;
}

/** Splits `asphalt:5cm/soil` into its layers, but not at the stroke of `S/m`. */
function fromText(text: string): GroundSpec {
  const parts = text.split(/\/(?!m\s*(?:[:,]|$))/);
  const layers = parts.slice(0, -1).map((part) => {
    const [name, thickness] = part.split(':');
    if (!thickness) throw new InputError(`the layer "${part}" needs a thickness, as in asphalt:5cm/soil`);
    return { material: name, thickness: parseQuantity(thickness, 'length') };
  });
  return { layers, base: parts[parts.length - 1] };
}

function stack(given: GroundSpec): Stack {
  const spec = typeof given === 'string' ? fromText(given) : given;
  if (typeof spec === 'string' || !('layers' in spec)) return stack({ layers: [], base: spec });
  const base = material(spec.base);
  const layers = spec.layers.map(({ material: layer, thickness }) => {
    if (!(thickness > 0 && Number.isFinite(thickness))) {
      throw new InputError(`a layer's thickness must be more than 0, not ${thickness} m`);
    }
    return { ...material(layer), thicknessM: thickness };
  });
  const names = layers.map((layer) => `${layer.name}:${rounded(layer.thicknessM * 100, 6)}cm`);
  return { name: spec.name ?? [...names, base.name].join('/'), layers, base };
}

/** The ground's name in results. Unless the user named it, `--ground` takes it back. */
export function groundName(spec: GroundSpec): string {
  return stack(spec).name;
}

/** The ground's constants at one frequency. */
export function resolveGround(spec: GroundSpec, frequencyHz: number): Ground {
  const { name, layers, base } = stack(spec);
  return {
    name,
    layers: layers.map(({ at, thicknessM }) => {
      const medium = at(frequencyHz);
      if (medium === 'pec') throw new InputError('metal hides what is under it: make it the base, not a layer');
      return { ...medium, thicknessM };
    }),
    base: base.at(frequencyHz),
  };
}

/** One warning for each of the ground's materials that is used outside the band of its formula. */
export function groundWarnings(spec: GroundSpec, frequencyHz: number): Warning[] {
  const { layers, base } = stack(spec);
  return [...layers, base].flatMap(({ name, band }) => {
    if (!band || (frequencyHz >= band[0] && frequencyHz <= band[1])) return [];
    const [from, to, at] = [...band, frequencyHz].map(formatFrequency);
    const message = `ITU-R P.2040 gives ${name} from ${from} to ${to} only; at ${at} its constants are extrapolated`;
    return [{ code: 'material-out-of-band', message }];
  });
}
