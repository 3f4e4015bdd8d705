import { group, mean } from 'd3-array';
import { type FarField, peakLength } from '../../core/fields/field.ts';
import { amplitudeDb, formatFrequency } from '../../core/units.ts';
import type { Outcome, ResultRow } from '../../results/outcome.ts';
import { type Figure, figure, type Table, tableOf } from '../blocks.ts';
import { type Focus, methodSeries, patternOf, seriesOf } from '../focus.ts';
import { errorLengths } from '../levels.ts';
import { floorPhrase, groundPhrase, leading, methodPhrase, wherePhrase } from '../names.ts';
import { type Axis, angleAxis, domainOf, type FrameOptions, valueAxis } from '../plots/axes.ts';
import { chart } from '../plots/chart.ts';
import { PENS, type Plot, type Trace } from '../plots/traces.ts';
import { distinct, fixed, short, thetaRange } from '../text.ts';
import { verdictOf, worstRow } from '../verdict.ts';
import { caseColumns } from './enl-table.ts';
import { floorsOf, frequenciesOf } from './setup.ts';

/** One figure for each θ of a pattern, in dB from its peak. Along a finite ground all is zero, so 90° is left out. */
export function byTheta(
  far: FarField,
  lengths: Float64Array,
  reduce: (row: Float64Array) => number,
): Pick<Trace, 'x' | 'y'> {
  const { thetaDeg, phiDeg } = far.grid;
  const peak = peakLength(far.values);
  const y = thetaDeg.map((theta, row) => {
    const level = amplitudeDb(reduce(lengths.subarray(row * phiDeg.length, (row + 1) * phiDeg.length)) / peak);
    return theta === 90 && row === thetaDeg.length - 1 ? Number.NaN : level;
  });
  return { x: thetaDeg, y };
}

const rms = (row: Float64Array): number => Math.sqrt(mean(row, (length) => length ** 2) ?? Number.NaN);

/** Truncation and coupling error apart, against θ. */
export function errorsFigure(focus: Focus): Figure[] {
  const { outcome, ground, at } = focus;
  const ideal = ground?.ideal;
  if (!ground?.reference || !ideal) return [];
  const hasBody = outcome.reference === 'full-wave';
  const against = (truth: FarField, test: FarField): Pick<Trace, 'x' | 'y'> =>
    byTheta(truth, errorLengths(truth, test), rms);
  const traces: Trace[] = [
    ...(hasBody ? [{ label: 'Coupling error', pen: PENS.reference, ...against(ground.reference, ideal) }] : []),
    ...methodSeries(focus).flatMap(({ outcome: method, label, pen }) => {
      const result = method.method !== 'eqc+body' && patternOf(method, ground);
      return result ? [{ label, pen, ...against(ideal, result) }] : [];
    }),
  ];
  const y = {
    title: 'Error (dB from the peak)',
    domain: domainOf(
      traces.flatMap((trace) => trace.y),
      20,
      170,
    ),
  };
  const zones = [{ from: outcome.window[0], to: outcome.window[1], label: 'window', tone: 'valid' } as const];
  const coupling = hasBody
    ? "Better processing lowers it. The coupling error is image theory's own: only a model of the body lowers that."
    : 'The reference has no body in it, so it shows no coupling error.';
  return figure(
    'errors',
    `Each method's truncation error ${wherePhrase(ground)} at ${formatFrequency(at.frequencyHz)}: the rms over φ of the complex difference, which includes any noise and faults of the range. ${coupling}`,
    [chart({ x: angleAxis('θ', 0, 90, 10), y, zones, unit: 'dB' }, traces)],
  );
}

export function frequencyAxis(frequenciesHz: readonly number[]): Axis {
  const [unit, size] = Math.max(...frequenciesHz) >= 3e9 ? ['GHz', 1e9] : ['MHz', 1e6];
  return {
    ...valueAxis(`Frequency (${unit})`, frequenciesHz),
    format: (hz) => short(hz / size, 6),
    name: formatFrequency,
  };
}

/** ENL traces with the limits of `rows` as dashed lines. */
export function enlChart(options: Omit<FrameOptions, 'y'>, traces: readonly Trace[], rows: readonly ResultRow[]): Plot {
  const limits = distinct(rows.flatMap((row) => row.limitDb ?? [])).slice(0, 4);
  const levels = traces.flatMap((trace) => [...trace.y, ...(trace.band?.low ?? [])]);
  const rules = limits.map((y) => ({ y, label: `limit ${short(y)} dB` }));
  return chart(
    { ...options, y: { title: 'ENL (dB)', domain: domainOf([...levels, ...limits], 10) }, rules, unit: 'dB' },
    traces,
  );
}

export function frequencyFigure(outcome: Outcome): Figure[] {
  const band = frequenciesOf(outcome);
  if (band.length < 2) return [];
  const series = seriesOf(outcome.results);
  const grounds = [...group(outcome.results, (row) => row.ground)].slice(0, 6);
  const plots = grounds.map(([ground, rows]) => {
    const traces = series.map(({ method, floor, label, pen }) => {
      const own = rows
        .filter((row) => row.method === method && row.floor === floor)
        .sort((a, b) => a.frequencyHz - b.frequencyHz);
      return {
        label,
        pen,
        x: own.map((row) => row.frequencyHz),
        y: own.map((row) => row.enlDb),
        markers: band.length <= 40,
      };
    });
    const heading = grounds.length > 1 ? `Over ${groundPhrase(ground)}` : undefined;
    return enlChart({ heading, x: frequencyAxis(band) }, traces, rows);
  });
  const over = grounds.length === 1 ? ` over ${groundPhrase(grounds[0][0])}` : '';
  return figure('frequency', `ENL against frequency${over}, ${thetaRange(outcome.window)}. Lower is better.`, plots, 2);
}

/** The same vehicle on each floor, side by side. */
export function floorsTable(outcome: Outcome): Table[] {
  const floors = floorsOf(outcome).slice(0, 6);
  const onEvery = (method: string): boolean =>
    floors.every((floor) => outcome.results.some((row) => row.method === method && row.floor === floor));
  const lead =
    floors.length > 1 &&
    leading(
      distinct(outcome.results.map((row) => row.method))
        .filter(onEvery)
        .map((method) => ({ method })),
    );
  if (!lead) return [];
  const grounds = [
    ...group(
      outcome.results.filter((row) => row.method === lead.method),
      (row) => row.ground,
    ).values(),
  ];
  const columns = floors.flatMap((floor) =>
    (['enlDb', 'enlComplexDb'] as const).map((key) => ({
      group: `Measured ${floorPhrase(floor)}`,
      label: key === 'enlDb' ? 'ENL' : 'Complex',
      unit: 'dB',
      cell(rows: ResultRow[]) {
        const own = rows.filter((row) => row.floor === floor);
        const tone = verdictOf(own) === 'fail' ? ('fail' as const) : ('strong' as const);
        return own.length ? { text: fixed(worstRow(own)[key]), tone: key === 'enlDb' ? tone : undefined } : undefined;
      },
    })),
  );
  const worst = frequenciesOf(outcome).length > 1 ? ', at the worst frequency' : '';
  return [
    {
      ...tableOf(grounds, [
        { label: 'Predicted for', text: true, cell: (rows) => groundPhrase(rows[0].ground) },
        ...columns,
      ]),
      caption: `The floors compared: the same vehicle by ${methodPhrase(lead.method)}${worst}.`,
      notes: [
        'A reflecting floor predicts its own kind of ground best: on it, a low source is hard to tell from its image.',
      ],
    },
  ];
}

/** The coupling correction: its size, and where there is a reference the ENL with and without it. */
export function correctionTable(outcome: Outcome): Table[] {
  const sizes = outcome.frequencies.flatMap(({ frequencyHz, grounds, methods }) =>
    grounds.flatMap(({ ground, correctionSize: size }) =>
      size ? [{ frequencyHz, ground: ground.name, floor: methods[0]?.floor ?? 'absorber', size }] : [],
    ),
  );
  const corrected = outcome.results.filter((row) => row.method === 'eqc+body');
  const same = (a: (typeof sizes)[number] | ResultRow, b: ResultRow): boolean =>
    a.frequencyHz === b.frequencyHz && a.ground === b.ground;
  const rows = corrected.length
    ? corrected.map((after) => ({
        ...after,
        after,
        before: outcome.results.find((row) => row.method === 'eqc' && row.floor === after.floor && same(row, after)),
        size: sizes.find((each) => same(each, after))?.size,
      }))
    : sizes.map((each) => ({ ...each, after: undefined, before: undefined }));
  if (rows.length === 0) return [];
  type Row = (typeof rows)[number];
  const pair = (group: string, pick: (row: Row) => Pick<ResultRow, 'enlDb' | 'enlComplexDb'> | undefined) =>
    (['enlDb', 'enlComplexDb'] as const).map((key) => ({
      group,
      label: key === 'enlDb' ? 'ENL' : 'Complex',
      unit: 'dB',
      cell(row: Row) {
        const value = pick(row)?.[key];
        return value === undefined ? undefined : fixed(value);
      },
    }));
  return [
    {
      ...tableOf<Row>(rows.slice(0, 60), [
        { label: 'Ground', text: true, cell: (row) => groundPhrase(row.ground) },
        ...caseColumns<Row>(rows).filter((column) => column.label !== 'Ground'),
        ...pair('Without correction', (row) => row.before),
        ...pair('With correction', (row) => row.after),
        ...pair('Size of correction', (row) => row.size),
      ]),
      caption: `The correction for coupling between ground and body, ${thetaRange(outcome.window)}.`,
      notes: [
        corrected.length
          ? 'Its size is the ENL between the corrected and the uncorrected pattern.'
          : 'With no reference, the size of the correction is the estimate of the coupling error: the ENL between the corrected and the uncorrected pattern. It is as good as the model of the body.',
      ],
    },
  ];
}
