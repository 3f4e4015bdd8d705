// A probe of any order, as the point dipoles that it is made of. Its readings and its pattern are both sums of their
// closed forms.
import { type Complex, complex, scale } from '../core/complex.ts';
import { DEG, wavenumber, Z0 } from '../core/constants.ts';
import type { Vector3 } from '../core/fields/box.ts';
import { type FarField, samplePower } from '../core/fields/field.ts';
import { regularGrid } from '../core/fields/grid.ts';
import type { Probe, ProbeElement } from '../core/fields/probe.ts';
import { exactFarField } from './far-field.ts';
import type { Source } from './sources/source.ts';
import { phasor } from './vector.ts';

/** A pair of crossed dipoles of the θ port. Vectors are along θ̂, φ̂ and r̂ of the probe's place. */
export interface ProbeDipole extends Pick<ProbeElement, 'electric' | 'magnetic'> {
  readonly place: Vector3;
  /** The angle, from θ̂ towards φ̂, of the part of E and of Z0·H × r̂ that it reads, in radians. */
  readonly aim: number;
}

/** A probe that the emulator can read with. Its φ port is its θ port turned by 90°. */
export interface EmulatedProbe extends Probe {
  /** In place of `elements`. */
  readonly dipoles?: readonly ProbeDipole[];
}

export function dipolesOf({ dipoles, elements }: EmulatedProbe): readonly ProbeDipole[] {
  return (
    dipoles ??
    elements.map(({ offsetM, electric, magnetic }) => ({ place: [0, 0, offsetM], aim: 0, electric, magnetic }))
  );
}

/** What the θ port would radiate, in the probe's own axes: x along θ̂, y along −φ̂ and z towards the centre. */
export function probePattern(dipoles: readonly ProbeDipole[], frequencyHz: number): FarField {
  const sources = dipoles.flatMap(({ place: [x, y, z], aim, electric, magnetic }): Source[] => {
    const [position, cos, sin]: [Vector3, number, number] = [[x, -y, -z], Math.cos(aim), Math.sin(aim)];
    return [
      { type: 'electric-dipole', position, moment: phasor([cos, -sin, 0], electric) },
      { type: 'magnetic-dipole', position, moment: phasor([sin, cos, 0], scale(magnetic, Z0)) },
    ];
  });
  return exactFarField({ sources, frequencyHz, grid: regularGrid(5) });
}

function powerOf(dipoles: readonly ProbeDipole[], frequencyHz: number): number {
  const { grid, values } = probePattern(dipoles, frequencyHz);
  let power = 0;
  for (let sample = 0; sample < values.length / 4; sample++) {
    power += samplePower(values, sample) * Math.sin(grid.thetaDeg[Math.floor(sample / grid.phiDeg.length)] * DEG);
  }
  return power;
}

/**
 * A ring of Huygens elements whose pattern goes as cos μφ and sin μφ, with `levelDb` of the power of `main`. It has
 * a null on the axis. It is μ/16 wavelengths in radius, and λ/16 for μ = 0.
 */
export function ringOf(mu: number, levelDb: number, main: readonly ProbeDipole[], frequencyHz: number): ProbeDipole[] {
  const [count, radiusM] = [2 * mu + 8, (Math.max(1, mu) * Math.PI) / 8 / wavenumber(frequencyHz)];
  const ring = (weight: Complex): ProbeDipole[] =>
    Array.from({ length: count }, (_, i) => {
      const angle = (2 * Math.PI * i) / count;
      const place: Vector3 = [radiusM * Math.cos(angle), radiusM * Math.sin(angle), 0];
      return { place, aim: (1 - mu) * angle, electric: weight, magnetic: weight };
    });
  const share = (10 ** (levelDb / 10) * powerOf(main, frequencyHz)) / powerOf(ring(complex(1)), frequencyHz);
  return ring(complex(Math.sqrt(share)));
}
