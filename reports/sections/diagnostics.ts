import { max, sum } from 'd3-array';
import { wavenumber } from '../../core/constants.ts';
import { sphereRadius } from '../../core/fields/box.ts';
import { formatFrequency, powerDb } from '../../core/units.ts';
import type { MethodOutcome } from '../../results/outcome.ts';
import { figure, type Section, type Table, tableOf, varying } from '../blocks.ts';
import { type Focus, methodSeries } from '../focus.ts';
import { groundPhrase, methodName } from '../names.ts';
import { type Axis, domainOf, valueAxis } from '../plots/axes.ts';
import { chart } from '../plots/chart.ts';
import type { Plot } from '../plots/traces.ts';
import { level } from './enl-table.ts';

function choices({ at }: Focus): Table[] {
  const rows = at.methods.filter((each) => each.diagnostics && each.method !== 'eqc+body');
  if (rows.length === 0) return [];
  const table = tableOf<MethodOutcome>(rows, [
    { label: 'Method', text: true, cell: (row) => methodName(row.method) },
    ...varying(rows, [{ label: 'Floor', text: true, cell: (row) => groundPhrase(row.floor) }]),
    { label: 'Order N', cell: (row) => row.diagnostics?.order.toString() },
    { label: 'Steps', cell: (row) => row.diagnostics?.iterations?.toLocaleString('en') },
    { label: 'Hull', text: true, cell: (row) => row.diagnostics?.hull },
    { label: 'Ridge', unit: 'dB', cell: (row) => level(row.diagnostics?.ridgeDb) },
    { label: 'Residual', unit: 'dB', cell: (row) => level(row.diagnostics?.residualDb) },
    { label: 'Noise', unit: 'dB', cell: (row) => level(row.diagnostics?.noiseDb) },
  ]);
  const note =
    'The residual is the rms of measured minus fitted field, and the noise is estimated from the data; both are from the peak of the near field.';
  return [
    {
      ...table,
      caption: `What each method worked with at ${formatFrequency(at.frequencyHz)}, and how well it explains the scan.`,
      notes: [note],
    },
  ];
}

function spectrum(focus: Focus): Plot | undefined {
  const traces = methodSeries(focus).flatMap(({ outcome: { modePower = [] }, label, pen }) => {
    const [total, orders] = [sum(modePower), modePower.slice(1)];
    return total > 0
      ? [{ label, pen, x: orders.map((_, i) => i + 1), y: orders.map((power) => powerDb(power / total)) }]
      : [];
  });
  if (traces.length === 0) return undefined;
  const last = 1 + (max(traces, (trace) => trace.x.length) ?? 1);
  const edge = wavenumber(focus.at.frequencyHz) * sphereRadius(focus.outcome.setup.vehicleBox);
  const options = {
    heading: 'Mode spectrum',
    x: { title: 'Order n', domain: [0, last] },
    y: {
      title: 'Share of power (dB)',
      domain: domainOf(
        traces.flatMap((trace) => trace.y),
        20,
        80,
      ),
    },
    zones: [{ from: edge, to: last, label: 'n > ka', tone: 'truncated' }],
    unit: 'dB',
    heightRem: 10,
  } as const;
  return chart(options, traces);
}

const AXES = { iteration: 'Step', ridgeDb: 'Ridge (dB)', order: 'Order N' } as const;

function convergence(focus: Focus): Plot[] {
  return Object.entries(AXES).flatMap(([axis, title]) => {
    const traces = methodSeries(focus).flatMap(({ outcome, label, pen }) => {
      const curve = outcome.method === 'eqc+body' ? undefined : outcome.diagnostics?.convergence;
      return curve?.axis === axis && curve.x.length > 1 ? [{ label, pen, x: curve.x, y: curve.residualDb }] : [];
    });
    if (traces.length === 0) return [];
    const settings = traces.flatMap((trace) => trace.x);
    const x: Axis = axis === 'order' ? { title, domain: [0, 1 + (max(settings) ?? 0)] } : valueAxis(title, settings);
    const y = {
      title: 'Residual (dB)',
      domain: domainOf(
        traces.flatMap((trace) => trace.y),
        6,
        160,
      ),
    };
    const detail = traces.length === 1 ? traces[0].label.toLowerCase() : undefined;
    return [chart({ heading: 'Convergence', detail, x, y, unit: 'dB', heightRem: 10 }, traces)];
  });
}

export function diagnosticsSection(focus: Focus): Section {
  const [modes, curves] = [spectrum(focus), convergence(focus)];
  const caption = [
    modes &&
      "The power in each order of spherical wave. A vehicle within a sphere of radius a radiates little past n = ka; what lies there is mostly the scan's edge.",
    curves.length > 0 && 'Convergence is the residual against the setting that each method chooses.',
  ];
  return {
    key: 'reconstruction',
    title: 'The reconstruction',
    blocks: [...choices(focus), ...figure('convergence', caption.filter(Boolean).join(' '), [modes, ...curves], 2)],
  };
}
