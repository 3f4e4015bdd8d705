import { abs, add, type Complex, complex, div } from '../../../complex.ts';
import { DEG } from '../../../constants.ts';
import type { Warning } from '../../../errors.ts';
import { amplitudeDb, rounded } from '../../../units.ts';
import type { Place } from './faults.ts';
import type { AtAngles, ProbeFaults } from './find.ts';
import type { Finding } from './search.ts';

const SIDES = { all: '', near: ', for φ under 180°,', far: ', for φ from 180° on,' };
const PORTS = { both: 'the probe', swap: 'the probe', theta: 'the Eθ port', phi: 'the Eφ port' };

export function anglesInWords(thetaDeg: readonly number[]): string {
  const angles = thetaDeg.map((theta) => `${rounded(theta, 6)}°`);
  return `θ = ${angles.length > 4 ? `${angles[0]} to ${angles.at(-1)}` : angles.join(', ')}`;
}

const subjectOf = ({ kind, side }: Place, thetaDeg: readonly number[]): string =>
  `${PORTS[kind]} at ${anglesInWords(thetaDeg)}${SIDES[side]}`;

const signed = (value: number, digits: number): string =>
  `${value < 0 && Number(value.toFixed(digits)) !== 0 ? '−' : '+'}${Math.abs(value).toFixed(digits)}`;

/** What the port reads, over what it should. A fault within another's place is told together with it. */
function gainOf(fault: Finding, all: readonly Finding[]): Complex {
  const covers = ({ kind, side, first, last }: Finding): boolean =>
    (kind === fault.kind || kind === 'both') &&
    (side === fault.side || side === 'all') &&
    first <= fault.first &&
    last >= fault.last;
  return div(
    complex(1),
    all.filter(covers).reduce((sum, { amount }) => add(sum, amount), complex(1)),
  );
}

function faultInWords(fault: Finding, all: readonly Finding[]): string {
  if (fault.kind === 'swap')
    return abs(add(fault.amount, complex(-1))) < 0.1 ? 'has its two ports swapped' : 'mixes its two ports';
  const gain = gainOf(fault, all);
  if (gain.re === -1 && gain.im === 0) return 'has its sign flipped';
  const spread = 2 * fault.deviation * abs(gain);
  const [db, deg] = [amplitudeDb(abs(gain)), Math.atan2(gain.im, gain.re) / DEG];
  const [dbSpread, degSpread] = [
    Math.max(0.01, amplitudeDb(1 + spread / Math.SQRT2)),
    Math.max(0.1, spread / Math.SQRT2 / DEG),
  ];
  return `is off by ${signed(db, 2)} ± ${dbSpread.toFixed(2)} dB and ${signed(deg, 1)} ± ${degSpread.toFixed(1)}°`;
}

/** Neighbouring rows that are dead in the same way are one probe's. */
function joined(dead: readonly AtAngles<Place>[]): AtAngles<Place>[] {
  const runs: AtAngles<Place>[] = [];
  for (const one of dead) {
    const run = runs.at(-1);
    if (run?.last !== one.first - 1 || run.kind !== one.kind || run.side !== one.side) runs.push(one);
    else runs[runs.length - 1] = { ...run, last: one.last, thetaDeg: [...run.thetaDeg, ...one.thetaDeg] };
  }
  return runs;
}

export const MISWIRED: Warning = {
  code: 'miswired-ports',
  message:
    'the two polarisations do not belong together as they stand: in all rows the ports are swapped, or one has its sign flipped, or the turntable runs clockwise. The data fit any of the three, and each gives another pattern: check the wiring, and say which with --rewire swap, flip or clockwise',
};

/** One warning for each fault, which says what was done about it. */
export function probeWarnings({ mended, dead, erratic }: ProbeFaults, mend: boolean): Warning[] {
  const outcome = (thetaDeg: readonly number[], done: string): string => {
    if (!mend) return 'It is used as measured: leave out --no-mend to have it put right';
    return `${thetaDeg.length > 1 ? 'Those rows are' : 'That row is'} ${done}; --no-mend keeps the data as measured`;
  };
  return [
    ...joined(dead).map((place) => ({
      code: 'dead-probe',
      message: `${place.kind === 'both' ? 'a probe' : PORTS[place.kind].replace('the', 'an')} is dead${SIDES[place.side].slice(0, -1)}: next to nothing was received at ${anglesInWords(place.thetaDeg)}. ${outcome(place.thetaDeg, 'left out')}`,
    })),
    ...erratic.map(({ thetaDeg, finding }) => ({
      code: 'faulty-probe',
      message: `${
        finding
          ? `${subjectOf(finding, thetaDeg)} ${faultInWords(finding, [finding])}, which is too much to correct`
          : `the probe at ${anglesInWords(thetaDeg)} disagrees with the other rows in a way that no gain or phase explains: it may be noisy, dead in part or out of place`
      }. ${outcome(thetaDeg, 'left out')}`,
    })),
    ...mended
      .toSorted((a, b) => a.first - b.first)
      .map((fault) => ({
        code: 'faulty-probe',
        message: `${subjectOf(fault, fault.thetaDeg)} ${faultInWords(fault, mended)}, as the other rows show. ${outcome(fault.thetaDeg, 'corrected')}`,
      })),
  ];
}
