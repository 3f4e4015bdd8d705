// The impedances of NEC's loads, and the admittances of its lines and networks.
import { add, type Complex, complex, div, mul, polar, scale, sub } from '../../../core/complex.ts';
import { LIGHT_SPEED, wavenumber, Z0 } from '../../../core/constants.ts';
import { type Load, lengthOf, type Network, type Segment } from '../model.ts';

const ONE = complex(1);

/** The internal impedance of a metre of round wire: J0(x)/J1(x)·x/(2πa²σ), with x = a·√(−jωμσ). */
function skinImpedance(radiusM: number, conductivity: number, omega: number): Complex {
  const size = radiusM * Math.sqrt((omega * conductivity * Z0) / LIGHT_SPEED);
  const x = polar(size, -Math.PI / 4);
  let ratio = add(complex(0, 1), div(complex(0.5), x));
  if (size < 200) {
    // J(n−1)/J(n) = 2n/x − J(n+1)/J(n), downwards from where the last term no longer matters.
    for (let n = Math.ceil(size) + 20; n > 0; n--) ratio = sub(div(complex(2 * n), x), div(ONE, ratio));
  }
  return scale(mul(ratio, x), 1 / (2 * Math.PI * radiusM ** 2 * conductivity));
}

function impedanceOf({ type, values }: Load, segment: Segment, omega: number): Complex {
  const length = lengthOf(segment);
  if (type === 4) return complex(values[0], values[1]);
  if (type === 5) return scale(skinImpedance(segment.radiusM, values[0], omega), length);
  // A value of 0 stands for a part that is not there.
  const [r, l, c] = values.map((value) => (type < 2 ? value : value * length));
  if (type % 2 === 0) return complex(r, omega * l - (c && 1 / (omega * c)));
  return div(ONE, complex(r && 1 / r, omega * c - (l && 1 / (omega * l))));
}

/** Of all a segment's loads, in series at its centre. */
export function loadImpedance(segment: Segment, frequencyHz: number): Complex {
  return (segment.loads ?? [])
    .map((load) => impedanceOf(load, segment, 2 * Math.PI * frequencyHz))
    .reduce((sum, impedance) => add(sum, impedance), complex(0));
}

/** Y11, Y12 and Y22. A line of no length given runs straight over the distance `apartM` between its ends. */
export function admittances({ card, values }: Network, frequencyHz: number, apartM: number): Complex[] {
  const [first, second, third] = [0, 2, 4].map((at) => complex(values[at], values[at + 1]));
  if (card === 'NT') return [first, second, third];
  const [impedance, lengthM] = values;
  const exact = wavenumber(frequencyHz) * (lengthM || apartM);
  // A whole number of half waves has no admittance matrix, but a line longer by a trifle has.
  const phase = Math.abs(Math.sin(exact)) < 1e-7 ? exact + 2e-7 : exact;
  const own = complex(0, -1 / (Math.abs(impedance) * Math.tan(phase)));
  // A negative impedance marks a crossed line.
  return [add(own, second), complex(0, 1 / (impedance * Math.sin(phase))), add(own, third)];
}
