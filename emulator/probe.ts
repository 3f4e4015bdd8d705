import { add, type Complex, complex, mul, polar, scale } from '../core/complex.ts';
import { DEG, wavenumber } from '../core/constants.ts';
import { InputError } from '../core/errors.ts';
import { IDEAL_PROBE, type Probe } from '../core/fields/probe.ts';
import { rounded } from '../core/units.ts';
import { dipolesOf, type EmulatedProbe, probePattern, ringOf } from './probe-dipoles.ts';

/** A dual-polarised probe as a data sheet gives it. */
export interface ProbeSpec {
  /** `dipole` reads E at a point; `huygens` has a cardioid pattern. Default `dipole`, or `huygens` with a beamwidth. */
  readonly pattern?: 'dipole' | 'huygens';
  /** The whole angle between the half-power directions, in degrees. It narrows the cardioid. */
  readonly beamwidth?: number;
  /** What each port picks up of the other's polarisation, in dB. Default: nothing. */
  readonly crossPolar?: number;
  /** The phase of that leakage in degrees. Default 0. */
  readonly crossPolarPhase?: number;
  /** Azimuthal orders μ other than 1, each with its power in dB from the first order's: `{ 3: -20 }`. Default: none. */
  readonly orders?: Readonly<Record<number, number>>;
  /** Whether a scenario's transform corrects for the probe. Default true. */
  readonly correct?: boolean;
}

/** From a horn's to the cardioid's own. */
export const BEAMWIDTHS_DEG: readonly [number, number] = [45, 131];
export const HIGHEST_ORDER = 6;
/** The phase between neighbouring elements: they are an eighth of a wavelength apart. */
const PITCH_RAD = Math.PI / 4;

/**
 * The weights of an end-fire line whose pattern is `level` at the cosine `edge` and 1 on its axis. It is a product of
 * like factors sin(pitch·(cosψ + s)/2), as few as keep the null at cosψ = −s behind the probe.
 */
function endFireWeights(edge: number, level: number): Complex[] {
  const [front, side] = [PITCH_RAD / 2, (PITCH_RAD * edge) / 2];
  const factors = Math.ceil(Math.log(level) / Math.log(Math.sin(side) / Math.sin(front)));
  const each = level ** (1 / factors);
  // Solves sin(side + lag) = each·sin(front + lag).
  const lag = Math.atan2(each * Math.sin(front) - Math.sin(side), Math.cos(side) - each * Math.cos(front));
  const size = 1 / (2 * Math.sin(front + lag));
  const [nearer, farther] = [polar(size, lag - Math.PI / 2), polar(size, Math.PI / 2 - lag)];
  let weights = [complex(1)];
  for (let i = 0; i < factors; i++) {
    const padded = [complex(0), ...weights, complex(0)];
    weights = padded.slice(1).map((weight, j) => add(mul(weight, nearer), mul(padded[j], farther)));
  }
  return weights;
}

function checkProbe({ pattern, beamwidth, crossPolar, crossPolarPhase = 0, orders = {} }: ProbeSpec): void {
  for (const [mu, levelDb] of Object.entries(orders)) {
    if (!(/^\d$/.test(mu) && mu !== '1' && Number(mu) <= HIGHEST_ORDER && levelDb <= -6)) {
      throw new InputError(
        `probe.orders takes the orders 0 and 2 to ${HIGHEST_ORDER}, each at -6 dB or less, not ${mu}: ${levelDb}`,
      );
    }
  }
  const [narrowest, widest] = BEAMWIDTHS_DEG;
  if (pattern !== undefined && pattern !== 'dipole' && pattern !== 'huygens') {
    throw new InputError(`probe.pattern must be dipole or huygens, not ${pattern}`);
  }
  if (beamwidth !== undefined && pattern === 'dipole')
    throw new InputError('probe.beamwidth does not go with a dipole');
  if (beamwidth !== undefined && !(beamwidth >= narrowest && beamwidth <= widest)) {
    throw new InputError(`probe.beamwidth must be from ${narrowest}° to ${widest}°, not ${beamwidth}°`);
  }
  if (crossPolar !== undefined && !(crossPolar < 0)) {
    throw new InputError(`probe.crossPolar must be under 0 dB, such as -30 dB, not ${crossPolar}`);
  }
  if (!Number.isFinite(crossPolarPhase)) throw new InputError('probe.crossPolarPhase must be a finite number');
}

function firstOrderProbe(spec: ProbeSpec, frequencyHz: number): Probe {
  const { beamwidth, pattern = beamwidth ? 'huygens' : 'dipole', crossPolar, crossPolarPhase = 0 } = spec;
  const leakage = crossPolar === undefined ? complex(0) : polar(10 ** (crossPolar / 20), crossPolarPhase * DEG);
  if (pattern === 'dipole') return { ...IDEAL_PROBE, leakage };
  const edge = Math.cos(((beamwidth ?? 0) * DEG) / 2);
  const weights = beamwidth ? endFireWeights(edge, Math.SQRT2 / (1 + edge)) : [complex(1)];
  const elements = weights.map((weight, i) => ({
    offsetM: ((i - (weights.length - 1) / 2) * PITCH_RAD) / wavenumber(frequencyHz),
    electric: scale(weight, 0.5),
    magnetic: scale(weight, 0.5),
  }));
  return { elements, leakage };
}

/** The probe at one frequency. It reads a plane wave along its axis as the wave's E on the sphere. */
export function probeAt(spec: ProbeSpec, frequencyHz: number): EmulatedProbe {
  checkProbe(spec);
  const probe = firstOrderProbe(spec, frequencyHz);
  const main = dipolesOf(probe);
  const rings = Object.entries(spec.orders ?? {}).flatMap(([mu, levelDb]) =>
    ringOf(Number(mu), levelDb, main, frequencyHz),
  );
  if (rings.length === 0) return probe;
  const dipoles = [...main, ...rings];
  return { ...probe, dipoles, patterns: [probePattern(dipoles, frequencyHz)] };
}

/** One line for a report. */
export function describeProbe({ pattern, beamwidth, crossPolar, orders = {}, correct = true }: ProbeSpec): string {
  return [
    beamwidth ? `${rounded(beamwidth)}° beam` : pattern === 'huygens' ? 'Huygens source' : 'short dipoles',
    ...(crossPolar === undefined ? [] : [`cross-polar leakage ${rounded(crossPolar)} dB`]),
    ...Object.entries(orders).map(([mu, levelDb]) => `order ${mu} at ${rounded(levelDb)} dB`),
    correct ? 'corrected for' : 'not corrected for',
  ].join(', ');
}
