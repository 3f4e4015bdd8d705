import { abs, type Complex } from '../../core/complex.ts';
import { LIGHT_SPEED } from '../../core/constants.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import type { WireModel } from '../wires/model.ts';

/** nec2c takes the speed of light to be this, so it is asked for the frequency that gives the right wavelength. */
const SOLVER_LIGHT_SPEED = 299.8e6;

/** Eight digits keep a card within the 132 characters that nec2c reads. */
export function card(name: string, ...fields: readonly number[]): string {
  return [name, ...fields.map((field) => Number(field.toPrecision(8)))].join(' ');
}

/** One excitation: a voltage, or none, for each segment. NEC would read a voltage of nothing as 1 V. */
export function sourceCards(voltages: readonly (Complex | undefined)[]): string {
  const fed = voltages.flatMap((voltage, i) =>
    voltage && abs(voltage) > 1e-18
      ? [`EX 0 0 ${i + 1} 0 ${voltage.re.toPrecision(6)} ${voltage.im.toPrecision(6)}`]
      : [],
  );
  return fed.join('\n');
}

/** A deck of one card a segment, over metal at z = 0 or in free space. */
export function writeDeck(
  model: WireModel,
  frequencyHz: number,
  metal: Ground | undefined,
  requests: readonly string[],
): string {
  const { segments, networks = [] } = model;
  const nanometres = (length: number): number => Math.round(length * 1e9) / 1e9;
  const numberOf = (port: number): number => segments.findIndex((segment) => segment.port === port) + 1;
  return [
    'CM roadfield',
    'CE',
    ...segments.map(({ from, to, radiusM }, i) => card('GW', i + 1, 1, ...[...from, ...to].map(nanometres), radiusM)),
    'GE 0',
    ...(model.extendedKernel ? ['EK 0'] : []),
    card('FR', 0, 1, 0, 0, (frequencyHz * SOLVER_LIGHT_SPEED) / LIGHT_SPEED / 1e6, 0),
    // Beyond one wavelength NEC would otherwise take a segment for a point, which a grid's charges do not forgive.
    'KH 0 0 0 0 100',
    ...(metal ? ['GN 1'] : []),
    ...segments.flatMap(({ loads = [] }, i) =>
      loads.map(({ type, values }) => card('LD', type, 0, i + 1, i + 1, ...values)),
    ),
    ...networks.map(({ card: name, ports, values }) =>
      card(name, 0, numberOf(ports[0]), 0, numberOf(ports[1]), ...values),
    ),
    ...requests,
    'EN\n',
  ].join('\n');
}
