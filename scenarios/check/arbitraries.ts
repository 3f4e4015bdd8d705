import fc from 'fast-check';
import type { Box, Vector3 } from '../../core/fields/box.ts';
import type { GroundSpec } from '../../core/grounds/ground.ts';

/** A dipole as a scenario file has it. */
export interface DipoleData {
  readonly type: 'electric-dipole' | 'magnetic-dipole';
  readonly position: Vector3;
  readonly moment: readonly (number | string)[];
}

/** A scenario as plain data: give it to `parseScenario`, or save it as YAML or JSON. */
export interface ScenarioData {
  readonly frequency: string;
  readonly vehicle: { readonly box: Box; readonly wheelsZ: number };
  readonly grounds: readonly GroundSpec[];
  readonly sources: readonly DipoleData[];
}

export interface ScenarioConstraints {
  /** Default 100 MHz. */
  readonly minFrequencyHz?: number;
  /** Default 600 MHz. */
  readonly maxFrequencyHz?: number;
  /** Default 12. */
  readonly maxSources?: number;
}

export const DEFAULT_CONSTRAINTS: Required<ScenarioConstraints> = {
  minFrequencyHz: 100e6,
  maxFrequencyHz: 600e6,
  maxSources: 12,
};

const WHEELS_Z_CM = -40;
/** A magnetic moment in V·m that radiates about as much as 1 A·m. */
const MAGNETIC_UNIT = 400;

/** Whole megahertz, in Hz. Shrinks to the lowest. */
export function arbitraryFrequency(constraints: ScenarioConstraints = {}): fc.Arbitrary<number> {
  const { minFrequencyHz = DEFAULT_CONSTRAINTS.minFrequencyHz, maxFrequencyHz = DEFAULT_CONSTRAINTS.maxFrequencyHz } =
    constraints;
  const min = Math.ceil(minFrequencyHz / 1e6);
  const max = Math.floor(maxFrequencyHz / 1e6);
  return min > max ? fc.constant(minFrequencyHz) : fc.noBias(fc.integer({ min, max })).map((mhz) => mhz * 1e6);
}

/** Listed materials, half-spaces from dry sand to sea water, and asphalt over soil. Shrinks to asphalt. */
export function arbitraryGround(): fc.Arbitrary<GroundSpec> {
  return fc.oneof(
    { withCrossShrink: true },
    fc.constantFrom<GroundSpec>('asphalt', 'soil', 'pec'),
    fc.record(
      { permittivity: fc.integer({ min: 2, max: 80 }), conductivity: fc.constantFrom(0, 0.001, 0.01, 0.1, 1, 5) },
      { noNullPrototype: true },
    ),
    fc.integer({ min: 2, max: 30 }).map((cm) => `asphalt:${cm}cm/soil`),
  );
}

/** From a city car to a van, standing on wheels at z = −0.4 m. Shrinks to the smallest. */
export function arbitraryVehicleBox(): fc.Arbitrary<Box> {
  const decimetres = (min: number, max: number): fc.Arbitrary<number> => fc.noBias(fc.integer({ min, max }));
  return fc
    .tuple(decimetres(30, 48), decimetres(15, 21), decimetres(12, 19))
    .map(
      ([length, width, height]): Box => [
        -length / 20,
        length / 20,
        -width / 20,
        width / 20,
        (WHEELS_Z_CM + 20) / 100,
        (WHEELS_Z_CM + 10 * height) / 100,
      ],
    );
}

/** Tenths of the way from the middle of the box to its side, so that a dipole stays inside while the box shrinks. */
const tenths = fc.integer({ min: -10, max: 10 });
const part = fc.integer({ min: -4, max: 4 });

const unplacedDipole = fc.record({
  type: fc.constantFrom<DipoleData['type']>('electric-dipole', 'magnetic-dipole'),
  place: fc.tuple(tenths, tenths, tenths),
  parts: fc.tuple(part, part, part, part, part, part).filter((parts) => parts.some((value) => value !== 0)),
});

type Unplaced = typeof unplacedDipole extends fc.Arbitrary<infer T> ? T : never;

function placed({ type, place, parts }: Unplaced, box: Box): DipoleData {
  const along = (axis: number): number => {
    const [from, to] = [box[2 * axis], box[2 * axis + 1]];
    return Math.min(to, Math.max(from, Number((from + ((to - from) * (place[axis] + 10)) / 20).toFixed(3)))) + 0;
  };
  const unit = (type === 'magnetic-dipole' ? MAGNETIC_UNIT : 1) / 4;
  const moment = [0, 1, 2].map((axis) => {
    const [re, im] = [parts[2 * axis] * unit, parts[2 * axis + 1] * unit];
    if (im === 0) return re;
    return re === 0 ? `${im}i` : `${re}${im > 0 ? '+' : ''}${im}i`;
  });
  return { type, position: [along(0), along(1), along(2)], moment };
}

/** An electric or magnetic dipole of any polarisation, within the box or on it. */
export function arbitraryDipole(box: Box): fc.Arbitrary<DipoleData> {
  return unplacedDipole.map((dipole) => placed(dipole, box));
}

/** A clean vehicle of dipoles in the paper's range, with one frequency and one ground. */
export function arbitraryScenario(constraints: ScenarioConstraints = {}): fc.Arbitrary<ScenarioData> {
  const dipoles = fc.array(unplacedDipole, {
    minLength: 1,
    maxLength: constraints.maxSources ?? DEFAULT_CONSTRAINTS.maxSources,
    size: 'max',
  });
  // Shrinking goes in this order, and the sources are first because their tries share one plan, and so are quick.
  return fc
    .tuple(dipoles, arbitraryGround(), arbitraryFrequency(constraints), arbitraryVehicleBox())
    .map(([unplaced, ground, frequencyHz, box]) => ({
      frequency: `${frequencyHz / 1e6} MHz`,
      vehicle: { box, wheelsZ: WHEELS_Z_CM / 100 },
      grounds: [ground],
      sources: unplaced.map((dipole) => placed(dipole, box)),
    }));
}
