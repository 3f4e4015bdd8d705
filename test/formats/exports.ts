// The test antenna, at 1500 MHz, as range software and HFSS export it.
import { antenna, decibels, foldedAntenna, polar, RAD, range } from './support.ts';

const text = (lines) => `${lines.flat(3).join('\n')}\n`;
const [THETAS, PHIS] = [range(0, 180, 30), range(0, 330, 30)];
const louder = (theta, phi, factor) => antenna(theta, phi).map((part) => part * factor);

export function satenv({ withColumn = false, perDegree = RAD } = {}) {
  const names = ['Phi', 'Theta'].flatMap((name) => [`E(${name}). Real part`, `E(${name}). Imaginary part`]);
  const rows = range(0, 150, 30).flatMap((phi) =>
    range(-180, 180, 30).map((theta) => {
      const [a, b, c, d] = foldedAntenna(theta, phi);
      return [
        ...(withColumn ? [1.5e9] : []),
        ...[phi, theta].map((deg) => (deg * perDegree).toFixed(6)),
        -c,
        -d,
        a,
        b,
        0,
      ];
    }),
  );
  const header = [...(withColumn ? ['Frequency'] : []), 'Phi', 'Theta', ...names, 'Gain . dB'];
  return text([withColumn ? '3' : ['2', 'Frequency=1500(MHz)', ''], [header, ...rows].map((row) => row.join('\t'))]);
}

export function emquest() {
  const sections = ['Theta Log Magnitude', 'Theta Phase', 'Phi Log Magnitude', 'Phi Phase'].map((name, part) => [
    `${name},Frequency  (MHz),`,
    [600, 1500].map((megahertz) => [
      `,${megahertz},Theta Angle  (°),${THETAS}`,
      ',,Phi Angle  (°),Response  (dB)',
      PHIS.map((phi) => `,,${phi},${THETAS.map((theta) => decibels(louder(theta, phi, megahertz / 1500))[part])}`),
    ]),
  ]);
  return `\ufeff${text(sections.flat())}`;
}

export function hfssTraces() {
  const quantities = ['mag(rETheta) [mV]', 'ang_deg(rETheta) [deg]', 'mag(rEPhi) [mV]', 'ang_deg(rEPhi) [deg]'];
  const traces = quantities.flatMap((quantity, part) =>
    [0.6, 1.5].flatMap((gigahertz) =>
      PHIS.map((phi) => ({
        name: `"${quantity} - Freq='${gigahertz}GHz' Phi='${phi}deg' length='9mm'"`,
        at: (theta) => polar(louder(theta, phi, (1000 * gigahertz) / 1.5))[part],
      })),
    ),
  );
  return text([
    `"Theta [deg]",${traces.map(({ name }) => name)}`,
    THETAS.map((theta) => `${theta},${traces.map(({ at }) => at(theta))}`),
  ]);
}
