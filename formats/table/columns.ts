import { InputError } from '../../core/errors.ts';
import { SAMPLE_COLUMNS } from '../../core/fields/field.ts';
import { quoted } from '../refusal.ts';

/** A column, and the factor that takes its numbers to degrees, hertz, metres or volts. */
export interface Column {
  readonly index: number;
  readonly scale: number;
  /** As its name states it, in lower case; empty when the name has none. */
  readonly unit: string;
}

/** Two columns that make one complex component. */
export interface Component {
  readonly form: 'cartesian' | 'magnitude' | 'db';
  readonly first: Column;
  readonly second: Column;
}

export interface Layout {
  /** Where a sample was taken: θ and φ, or x, y and z. */
  readonly place: readonly Column[];
  /** Set where the first angle is an elevation, by whether its name says from where it counts. */
  readonly elevation?: 'horizon' | 'unstated';
  readonly basis: keyof typeof BASES;
  readonly components: readonly Component[];
  readonly frequency?: Column;
  readonly radius?: Column;
  readonly block?: Column;
  readonly port?: Column;
  readonly extras: readonly { readonly name: (typeof SAMPLE_COLUMNS)[number]; readonly column: Column }[];
}

export const USUAL_NAMES = 'theta_deg,phi_deg,etheta_re,etheta_im,ephi_re,ephi_im';

const BASES = {
  spherical: ['etheta', 'ephi'],
  ludwig3: ['eco', 'ecx'],
  circular: ['rhcp', 'lhcp'],
  elevation: ['eel', 'eaz'],
  cartesian: ['ex', 'ey', 'ez'],
} as const;

const ANGLE_UNITS = { deg: 1, degs: 1, degree: 1, degrees: 1, rad: 180 / Math.PI, radian: 180 / Math.PI };
const ANGLES: Record<string, number> = { ...ANGLE_UNITS, radians: 180 / Math.PI };
export const FREQUENCIES: Record<string, number> = { hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9 };
export const LENGTHS: Record<string, number> = { m: 1, cm: 1e-2, mm: 1e-3, in: 0.0254, ft: 0.3048 };
const VOLTS: Record<string, number> = { v: 1, volt: 1, volts: 1, vm: 1, mv: 1e-3, mvm: 1e-3, uv: 1e-6, uvm: 1e-6 };
// HFSS scales each column by itself.
Object.assign(VOLTS, { kv: 1e3, nv: 1e-9, pv: 1e-12, fv: 1e-15 });
const LEVELS: Record<string, number> = { ...VOLTS, lin: 1, linear: 1 };
const DECIBELS: Record<string, number> = { db: 1, db20: 1, dbi: 1 };
for (const [unit, scale] of Object.entries(VOLTS)) DECIBELS[`db${unit}`] = scale;

/** Role, spellings and units of the columns that are not field components. */
const PLAIN: readonly (readonly [string, RegExp, Record<string, number>])[] = [
  ['theta', /^(?:angle)?(?:theta|th)(?:angle)?(?:in)?(deg\w*|rad\w*|)$/, ANGLES],
  ['phi', /^(?:angle)?(?:phi|ph|azimuth|azim|az)(?:angle)?(?:in)?(deg\w*|rad\w*|)$/, ANGLES],
  ['elevation', /^(?:angle)?(?:elevation|elev|el)(?:angle)?(?:in)?(deg\w*|rad\w*|)$/, ANGLES],
  ['altitude', /^(?:elevation|elev|el)(?:above|from)(?:the)?horizon(?:in)?(deg\w*|rad\w*|)$/, ANGLES],
  ['frequency', /^(?:frequency|freq|f)(?:in)?(\w?hz|)$/, FREQUENCIES],
  ['radius', /^(?:radius|r(?=[cm]?m$))(?:in(?=.))?([cm]?m|in|ft|)$/, LENGTHS],
  ['error95', /^err(?:or)?95(\w*)$/, VOLTS],
  ['total95', /^total95(\w*)$/, VOLTS],
  ['gainDbi', /^gaindbi()$/, {}],
  ['block', /^block()$/, {}],
  ['port', /^(?:antenna)?port(?:name|number|no|id)?()$/, {}],
  ...[...'xyz'].map(
    (axis) => [axis, new RegExp(`^(?:pos|position|probe)?${axis}(?:in(?=.))?([cm]?m|in|ft|)$`), LENGTHS] as const,
  ),
];

const COMPONENTS = {
  etheta: '(?:e|f|re|neare)?theta|[ef]th?',
  ephi: '(?:e|f|re|neare)?phi|[ef]ph?',
  eco: '[ef]?co(?:pol|polar)?|r?el3x',
  ecx: '[ef]?(?:cx|xpol|cross(?:pol|polar)?)|r?el3y',
  rhcp: '(?:e|f|re)?(?:rhcp?|right)',
  lhcp: '(?:e|f|re)?(?:lhcp?|left)',
  eel: '(?:e|f|re)(?:elevation|elev|el)',
  eaz: '(?:e|f|re)(?:azimuth|azim|az)',
  ex: '(?:e|f|re|neare)x',
  ey: '(?:e|f|re|neare)y',
  ez: '(?:e|f|re|neare)z',
};
const PARTS = {
  re: 'real(?:part)?|re|r',
  im: 'imag(?:inary)?(?:part)?|im|i',
  mag: 'magnitude|c?magn?|abs|amplitude|ampl?|modulus|mod|level',
  phase: 'phase|phs|pha?|arg|angle|c?ang',
};
const PART = `(${Object.values(PARTS).join('|')})?`;
const UNIT = `(?:in)?(${Object.keys({ ...ANGLES, ...LEVELS, ...DECIBELS }).join('|')})?`;
const COMPONENT = new RegExp(`^${PART}${UNIT}(?:of|val)?(${Object.values(COMPONENTS).join('|')})${PART}${UNIT}$`);

const keyOf = (spellings: Record<string, string>, word: string): string | undefined =>
  Object.keys(spellings).find((key) => new RegExp(`^(?:${spellings[key]})$`).test(word));

/** Lower-case letters and digits only, with Greek letters and signs spelt out. */
export function squashed(name: string): string {
  return name
    .replace(/[°º]/g, 'deg')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\|([^|]*)\|/, 'mag$1')
    .replace('∠', 'phase')
    .replaceAll('θ', 'theta')
    .replaceAll('φ', 'phi')
    .replaceAll('μ', 'u')
    .replace(/v[_ ]?per[_ ]?m\b/, 'vm')
    .replace(/[^a-z0-9]/g, '');
}

/** What a column holds, such as `theta` or `etheta_re`; undefined for a name that means nothing here. */
export function roleOf(name: string): (Omit<Column, 'index'> & { role: string }) | undefined {
  if (name.length > 80) return undefined;
  const word = squashed(name);
  const withUnit = (role: string, unit: string, units: Record<string, number>): ReturnType<typeof roleOf> =>
    unit === '' || Object.hasOwn(units, unit) ? { role, unit, scale: unit ? units[unit] : 1 } : undefined;
  for (const [role, pattern, units] of PLAIN) {
    const match = pattern.exec(word);
    if (match) return withUnit(role, match[1], units);
  }
  const match = COMPONENT.exec(word);
  if (!match) return undefined;
  const [, partBefore, unitBefore, component, partAfter, unitAfter] = match;
  const unit = unitAfter ?? unitBefore ?? '';
  const stated = keyOf(PARTS, partAfter ?? partBefore ?? '') ?? (unit in ANGLES ? 'phase' : 'mag');
  const part = stated === 'mag' && (unit in DECIBELS || (unitBefore ?? '') in DECIBELS) ? 'db' : stated;
  const units = part === 'phase' ? ANGLES : part === 'db' ? { ...VOLTS, ...DECIBELS } : LEVELS;
  return withUnit(`${keyOf(COMPONENTS, component)}_${part}`, unit, units);
}

/** Such a column is needed although its unit is not known, or its values would be taken for those of one block. */
const UNKNOWN_UNIT =
  /^(frequency|freq|radius)\s*[[(_ ]\s*(?:[a-z]?hz|[kuµμnd]m|inch(?:es)?|feet|mils?|lambda|λ|wl)[\])]?$/i;

/** Finds the columns by their names, in any order. Columns with other names are passed over. */
export function layoutOf(names: readonly string[]): Layout {
  const found = new Map<string, Column>();
  for (const [index, name] of names.entries()) {
    const { role, ...column } = roleOf(name) ?? { role: '', scale: 1, unit: '' };
    if (!role && UNKNOWN_UNIT.test(name)) throw new InputError(`the unit of the column ${quoted(name)} is not known`);
    const earlier = found.get(role);
    // The same angle may stand in two units; the same name twice leaves a real doubt.
    if (earlier?.unit === column.unit) {
      throw new InputError(`the columns ${quoted(names[earlier.index])} and ${quoted(name)} both hold ${role}`);
    }
    if (role && !earlier) found.set(role, { index, ...column });
  }
  const component = (name: string): Component[] =>
    (
      [
        ['cartesian', 're', 'im'],
        ['magnitude', 'mag', 'phase'],
        ['db', 'db', 'phase'],
      ] as const
    )
      .flatMap(([form, a, b]) => {
        const [first, second] = [found.get(`${name}_${a}`), found.get(`${name}_${b}`)];
        return first && second ? [{ form, first, second }] : [];
      })
      .slice(0, 1);
  const basis = (Object.keys(BASES) as Layout['basis'][]).find(
    (key) => BASES[key].flatMap(component).length === BASES[key].length,
  );
  const [polar, altitude, unstated, phi, frequency, radius, block, port] =
    'theta altitude elevation phi frequency radius block port'.split(' ').map((role) => found.get(role));
  const theta = polar ?? altitude ?? unstated;
  const elevation = theta === polar ? undefined : altitude ? 'horizon' : 'unstated';
  const position = [...'xyz'].flatMap((axis) => found.get(axis) ?? []);
  const place = theta && phi ? [theta, phi] : position.length === 3 && !theta && !phi && !radius ? position : undefined;
  if (place && basis) {
    const extras = SAMPLE_COLUMNS.flatMap((name) => {
      const column = found.get(name);
      return column ? [{ name, column }] : [];
    });
    return {
      place,
      elevation,
      basis,
      components: BASES[basis].flatMap(component),
      frequency,
      radius,
      block,
      port,
      extras,
    };
  }
  const lacking = (name: string): string[] => {
    if (component(name).length > 0) return [];
    if (found.has(`${name}_mag`) || found.has(`${name}_db`)) return [`${name}_phase_deg`];
    if (found.has(`${name}_phase`)) return [`${name}_mag`];
    return [`${name}_re`, `${name}_im`].filter((role) => !found.has(role));
  };
  const isMeant = (parts: readonly string[]): boolean =>
    [...found.keys()].some((role) => parts.includes(role.split('_')[0]));
  const meant: readonly string[] = Object.values(BASES).find(isMeant) ?? BASES.spherical;
  const missing = [theta ? [] : 'theta_deg', phi ? [] : 'phi_deg', basis ? [] : meant.flatMap(lacking)].flat();
  const unknown = names.filter((name) => name !== '' && !roleOf(name)).slice(0, 6);
  const aside = unknown.length > 0 ? `; not understood: ${unknown.map((name) => quoted(name)).join(', ')}` : '';
  throw new InputError(`the table has no column ${missing.join(', ')}${aside}`);
}
