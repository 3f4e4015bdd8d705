// The calibration of an arch's probes: a row for each probe, port and frequency.
import { type Complex, polar } from '../core/complex.ts';
import { DEG } from '../core/constants.ts';
import type { ProbeGains } from '../core/probes/calibration.ts';
import { formatFrequency } from '../core/units.ts';
import { quoted, refusalAt } from './refusal.ts';
import { cellNumber, DELIMITERS, splitCells } from './table/cells.ts';
import { FREQUENCIES } from './table/columns.ts';
import { readText } from './text.ts';

interface Point {
  readonly line: number;
  readonly frequencyHz?: number;
  readonly gainDb: number;
  readonly phaseDeg: number;
}

interface ProbeRows extends Omit<ProbeGains, 'gains'> {
  readonly ports: readonly [Point[], Point[]];
}

const NEEDED = ['theta_deg', 'port', 'gain_db', 'phase_deg'];
const FREQUENCY = /^frequency_([kmg]?hz)$/;
const PORTS = [/^(e_?)?(theta|θ)$/i, /^(e_?)?(phi|φ)$/i];
const LARGEST_BYTES = 2 ** 25;
const LARGEST_GAIN_DB = 200;
/** Some formats keep five digits of a frequency. */
const SAME = 1e-4;

/** Each row's cells by the names of their columns. */
function rowsOf(path: string): { line: number; cells: Map<string, string> }[] {
  const [header, ...rows] = readText(path, LARGEST_BYTES)
    .split('\n')
    .map((text, i) => ({ text, line: i + 1 }))
    .filter(({ text }) => /[^\s,;|"]/.test(text) && !/^[\s"]*(#|sep=)/.test(text));
  const wanted = `${NEEDED.join(', ')}, and if need be frequency_mhz and theta_to_deg`;
  if (rows.length === 0)
    throw refusalAt(path, undefined, `it has no rows: the probes' calibration has the columns ${wanted}`);
  const delimiter = DELIMITERS.find((each) => header.text.includes(each)) ?? ',';
  const names = splitCells(header.text, delimiter).map((name) => name.toLowerCase());
  const isKnown = (name: string): boolean => [...NEEDED, 'theta_to_deg', ''].includes(name) || FREQUENCY.test(name);
  const kinds = names.map((name) => name.replace(FREQUENCY, 'frequency'));
  const odd = names.find((name, i) => !isKnown(name) || (name && kinds.indexOf(kinds[i]) < i));
  const lacking = NEEDED.find((name) => !names.includes(name));
  if (odd || lacking) {
    const cause = odd ? `the column ${quoted(odd)} is unknown or doubled` : `the column ${lacking} is missing`;
    throw refusalAt(path, header.line, `${cause}: the probes' calibration has ${wanted}`);
  }
  return rows.map(({ text, line }) => {
    const cells = splitCells(text, delimiter);
    if (cells.some((cell, i) => cell && !names[i]))
      throw refusalAt(path, line, 'the row has more cells than there are columns');
    return { line, cells: new Map(names.map((name, i) => [name, cells[i] ?? ''])) };
  });
}

function probesOf(path: string): ProbeRows[] {
  const probes = new Map<string, ProbeRows>();
  for (const { line, cells } of rowsOf(path)) {
    const number = (name: string, least: number, most: number): number => {
      const value = cellNumber(cells.get(name) ?? '')?.value ?? Number.NaN;
      if (value >= least && value <= most) return value;
      throw refusalAt(
        path,
        line,
        `${quoted(cells.get(name) ?? '')} under ${name} must be a number from ${least} to ${most}`,
      );
    };
    const port = PORTS.findIndex((name) => name.test(cells.get('port') ?? ''));
    if (port < 0) throw refusalAt(path, line, `the port must be theta or phi, not ${quoted(cells.get('port') ?? '')}`);
    const thetaDeg = number('theta_deg', -180, 180);
    const thetaToDeg = cells.get('theta_to_deg') ? number('theta_to_deg', -180, 180) : undefined;
    const [column, unit] = [...cells.keys()].flatMap((name) => FREQUENCY.exec(name) ?? []);
    const frequencyHz = column ? FREQUENCIES[unit] * number(column, 1e-6, 1e12) : undefined;
    const key = `${thetaDeg} ${thetaToDeg}`;
    const probe = probes.get(key) ?? { thetaDeg, thetaToDeg, ports: [[], []] };
    probes.set(key, probe);
    const gainDb = number('gain_db', -LARGEST_GAIN_DB, LARGEST_GAIN_DB);
    probe.ports[port].push({ line, frequencyHz, gainDb, phaseDeg: number('phase_deg', -1e9, 1e9) });
  }
  for (const { thetaDeg, ports } of probes.values()) {
    for (const [port, points] of ports.entries()) {
      const name = `the ${port ? 'phi' : 'theta'} port of the probe at θ = ${thetaDeg}°`;
      if (points.length === 0) throw refusalAt(path, ports[1 - port][0].line, `${name} has no row`);
      points.sort((a, b) => (a.frequencyHz ?? 0) - (b.frequencyHz ?? 0));
      const twice = points.find((point, i) => i > 0 && point.frequencyHz === points[i - 1].frequencyHz);
      if (twice) throw refusalAt(path, twice.line, `${name} has an earlier row for this frequency`);
    }
  }
  return [...probes.values()];
}

/** Linear in dB and in phase, the shorter way round. */
function gainAt(path: string, points: readonly Point[], frequencyHz: number): Complex {
  const same = points.find((point) => Math.abs((point.frequencyHz ?? frequencyHz) / frequencyHz - 1) <= SAME);
  const next = points.findIndex((point) => (point.frequencyHz ?? 0) > frequencyHz);
  const [below, above] = same ? [same, same] : [points[next - 1], points[next]];
  if (!below || !above) {
    const [from, to] = [points[0], points[points.length - 1]].map((point) => formatFrequency(point.frequencyHz ?? 0));
    throw refusalAt(
      path,
      points[0].line,
      `this probe is calibrated from ${from} to ${to}, not at ${formatFrequency(frequencyHz)}`,
    );
  }
  const turnDeg = above.phaseDeg - below.phaseDeg - 360 * Math.round((above.phaseDeg - below.phaseDeg) / 360);
  if (Math.abs(turnDeg) > 90) {
    throw refusalAt(
      path,
      above.line,
      `the phase turns by more than 90° from the frequency before, so it is not known at ${formatFrequency(frequencyHz)}: add that frequency`,
    );
  }
  const [lowHz = 0, highHz = 0] = [below.frequencyHz, above.frequencyHz];
  const share = same ? 0 : (frequencyHz - lowHz) / (highHz - lowHz);
  return polar(
    10 ** ((below.gainDb + share * (above.gainDb - below.gainDb)) / 20),
    (below.phaseDeg + share * turnDeg) * DEG,
  );
}

/** Reads the table, and gives the probes' gains at any frequency within it. */
export function readProbeCalibration(path: string): (frequencyHz: number) => ProbeGains[] {
  const probes = probesOf(path);
  return (frequencyHz) =>
    probes.map(({ ports, ...angles }) => ({
      ...angles,
      gains: [gainAt(path, ports[0], frequencyHz), gainAt(path, ports[1], frequencyHz)],
    }));
}
