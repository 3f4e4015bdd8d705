// The test antenna as other programs would write it. Nothing here uses the product's writers.
import { antenna, decibels, foldedAntenna, polar, RAD, range } from './support.ts';

export const CUT_VOLTS = Math.sqrt(2 * 376.730313);
export const NAMES = 'theta_deg,phi_deg,etheta_re,etheta_im,ephi_re,ephi_im';

const text = (lines) => `${lines.flat(3).join('\n')}\n`;
const row = (numbers) => numbers.map((value) => value.toExponential(12).padStart(21)).join('');
const [THETAS, PHIS] = [range(0, 180, 30), range(0, 360, 30)];

export function table({ thetas = THETAS, phis = PHIS.slice(0, -1), names = NAMES, cells = antenna } = {}) {
  const rows = thetas.map((theta) => phis.map((phi) => [theta, phi, ...cells(theta, phi)].join(',')));
  return text(['# kind: far-field', '# frequency_hz: 600000000', names, rows]);
}

export function cut({ along = [0, 30, 7], across = PHIS, icomp = 1, icut = 1, cells = antenna, title = 'cut' } = {}) {
  const [start, step, count] = along;
  return text(
    across.map((c) => {
      const rows = range(0, count - 1, 1).map((i) =>
        icut === 1 ? cells(start + i * step, c) : cells(c, start + i * step),
      );
      return [title, `${start} ${step} ${count} ${c} ${icomp} ${icut} ${rows[0].length / 2}`, rows.map(row)];
    }),
  );
}

/** A short dipole of 1 A·m at λ = 1 m, from Q2 of n = 1 for m = 0, −1 and +1, as Feko lays it out. */
export function sph(zero, minus = [0, 0], plus = [0, 0]) {
  const power = (...parts) => parts.reduce((sum, part) => sum + part * part, 0) / 2;
  const header = ['export', 'name', ' 4 8 1 1 1', ' Frequency =   2.99792E+008 Hz', '0 0 0 0 0', '0 0 0 0 0', ' ', ' '];
  const rows = [zero, minus, plus].map((q) => row([0, 0, ...q]));
  return text([header, `0 ${power(...zero)}`, rows[0], `1 ${power(...minus, ...plus)}`, rows[1], rows[2]]);
}

export function ffe(frequencyHz = 6e8, keys = []) {
  return text([
    ['##File Type: Far Field', '** a comment', '', '#Request Name: Roof', `#Frequency: ${frequencyHz}`, keys],
    ['#Coordinate System: Spherical', '#No. of Theta Samples: 7', '#No. of Phi Samples: 13', '#No. of Header Lines: 1'],
    '#  "Theta" "Phi" "Re(Etheta)""Im(Etheta)" "Re(Ephi)" "Im(Ephi)" "Gain(Theta)""Gain(Phi)""Gain(Total)"',
    PHIS.map((phi) => THETAS.map((theta) => `${row([theta, phi, ...antenna(theta, phi)])} -INF 1 ${theta / 100}`)),
  ]);
}

export function efe() {
  const at = (theta, phi, r) => row([r, theta, phi, 9, 9, ...antenna(theta, phi).map((part) => part / r)]);
  return text([
    ['##File Type: Electric near field', '#Frequency: 6.0E+008', '#Coordinate System: Spherical'],
    ['#No. of Radius Samples: 2', '#No. of Theta Samples: 7', '#No. of Phi Samples: 13'],
    '# "Radius" "Theta" "Phi" "Re(Er)" "Im(Er)" "Re(Etheta)" "Im(Etheta)" "Re(Ephi)" "Im(Ephi)"',
    PHIS.map((phi) => THETAS.map((theta) => [2, 4].map((r) => at(theta, phi, r)))),
  ]);
}

export function ffs(position = '0 0 0') {
  const rows = PHIS.flatMap((phi) => THETAS.map((theta) => row([phi, theta, ...antenna(theta, phi)])));
  const block = ['// counts', '13 7', ' ', '// columns', rows];
  const header = ['// CST Farfield Source File', '// v', '3.0', '// type', 'Farfield', '// n', '2', '// at', position];
  return text([
    header,
    '// z',
    '0 0 1',
    '// x',
    '1 0 0',
    '// W',
    '0.6',
    '0.5',
    '0.5',
    '6e8',
    '',
    '1 1 1 7e8',
    block,
    block,
  ]);
}

export function cstText({ pair = ['Theta', 'Phi  '], unit = 'V  ', thetas = THETAS, phis = PHIS, cells } = {}) {
  const names = pair.map((name) => `Abs(${name})[${unit}]  Phase(${name})[deg.]`).join('  ');
  const parts = cells ?? ((theta, phi) => polar(antenna(theta, phi)));
  const at = (theta, phi) =>
    row([theta, phi, Math.max(parts(theta, phi)[0], parts(theta, phi)[2]), ...parts(theta, phi), 40]);
  return text([
    `Theta [deg.]  Phi   [deg.]  Abs(Dir.)[${unit}]  ${names}  Ax.Ratio[dB    ]`,
    '-'.repeat(80),
    phis.map((phi) => thetas.map((theta) => at(theta, phi))),
  ]);
}

export function ffd({ thetaFastest = false, cells = antenna } = {}) {
  const phis = range(-180, 180, 30);
  const rows = thetaFastest
    ? phis.map((phi) => THETAS.map((theta) => row(cells(theta, phi))))
    : THETAS.map((theta) => phis.map((phi) => row(cells(theta, phi))));
  return text(['0 180 7', '-180 180 13', 'Frequencies 1', 'Frequency 6e+08', rows]);
}

export function nsi(thetas = range(-180, 180, 15), phis = range(-90, 90, 15)) {
  const part = (name, at) => [
    `Theta(deg)  Phi(deg)  Amp  Phase  ${name} Data starts on next line:`,
    phis.map((phi) =>
      thetas.map((theta) => row([theta, phi, ...decibels(foldedAntenna(theta, phi)).slice(at, at + 2)])),
    ),
    '',
  ];
  return text([
    ['Far-field amplitude, Eprincipal: Linear, Tau = 0.000  deg', 'Directivity = 2.5  dB', 'Far-field display setup'],
    [`  #pts = ${thetas.length}`, `  #pts = ${phis.length}`, '  Coordinate system: Th-Phi; Polarization: L2 Eth-Eph'],
    [
      'Selected beam(s) 1 of 3',
      '2   0.6000000  GHz  Phi axis',
      'Measured data:',
      '  #pts = 9',
      '  Stop = 180.000  deg',
    ],
    part('P-pol', 0),
    part('X-pol', 2),
  ]);
}

/** `axes` are [name, code, values], slowest first; `cells` takes one value of each. */
function trx(parameters, axes, names, cells) {
  const points = axes.reduce((all, [, , values]) => all.flatMap((point) => values.map((v) => [...point, v])), [[]]);
  const line = (code, values) => {
    const [from, to] = [values[0], values.at(-1)].map((value) => (code === 7 ? Math.fround(value * RAD) : value));
    return `${code}\t${values.length} ${from} ${to} ${code === 5 ? `LIST ${values.join(' ')}` : 'LIN'}`;
  };
  return text([
    ['TRXV5', axes.length, 4, 1, parameters.length, parameters],
    axes.map(([name, code, values]) => [name, line(code, values)]),
    names.map((name) => [`${name} Real part`, 13, `${name} Imaginary part`, 14]),
    ['Magnitude (dB)', '12 0xC0000002 0 1', points.map((point) => row(cells(...point)))],
  ]).replaceAll('\n', '\r\r\n');
}

const RADIUS = 'double ArchRadius=0.449999988079071';
const [AZIMUTH, FREQUENCY] = [
  ['Azimuth', 7, range(0, 157.5, 22.5)],
  ['Frequency', 5, [6e8, 7e8, 9e8]],
];

export function rawTrx() {
  const axes = [FREQUENCY, AZIMUTH, ['Elevation', 7, range(-157.5, 157.5, 22.5)]];
  return trx([RADIUS], axes, ['Polar H', 'Polar V'], (f, phi, theta) => {
    const [a, b, c, d] = antenna(theta, phi, f / 6e8);
    return [c, d, a, b];
  });
}

export function probeTrx(perDegree = 1) {
  const angles = [`double FirstProbeAngle=${-157.5 * perDegree}`, `double AngleBetweenProbes=${22.5 * perDegree}`];
  const axes = [AZIMUTH, FREQUENCY, ['Probe', 666, range(1, 15, 1)]];
  return trx([RADIUS, ...angles], axes, ['Polar 1', 'Polar 2'], (phi, f, probe) => {
    const [a, b, c, d] = antenna(-157.5 + (probe - 1) * 22.5, phi, f / 6e8);
    return [a + c, b + d, a - c, b - d].map((part) => part / Math.SQRT2);
  });
}

export function farTrx() {
  const axes = [
    ['Phi', 7, range(0, 165, 15)],
    ['Theta', 7, range(-180, 180, 15)],
  ];
  return trx([], axes, ['E(Phi).', 'E(Theta).'], (phi, theta) => {
    const [a, b, c, d] = foldedAntenna(theta, phi);
    return [-c, -d, a, b];
  });
}
