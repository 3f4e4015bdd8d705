import { availableParallelism, cpus, totalmem } from 'node:os';
import type { Measurement } from './measurement.ts';

/** Whether a measurement meets its target; undefined if it has none or could not be measured. */
export function isMet({ value, target }: Measurement): boolean | undefined {
  if (!target || Number.isNaN(value)) return undefined;
  return value <= (target.atMost ?? Infinity) && value >= (target.atLeast ?? -Infinity);
}

export function describeHardware(): string {
  const processor = cpus()[0]?.model.replace(/\s+/g, ' ').trim() ?? 'Unknown processor';
  const memoryGb = Math.round(totalmem() / 2 ** 30);
  return `${processor}, ${availableParallelism()} cores, ${memoryGb} GB, ${process.platform} ${process.arch}, Node ${process.versions.node}`;
}

/** Three significant figures, but whole numbers in full. */
function quantity(value: number, unit: string): string {
  const size = Math.abs(value);
  let digits = String(size >= 1000 ? Math.round(value) : Number(value.toPrecision(3)));
  if (size > 0 && size < 1e-3) digits = Number(value.toPrecision(2)).toExponential();
  return `${digits} ${unit}`.trim();
}

function cellsOf(measurement: Measurement): string[] {
  const { name, value, unit, target, note } = measurement;
  const bounds = [
    target?.atLeast === undefined ? '' : `≥ ${quantity(target.atLeast, unit)}`,
    target?.atMost === undefined ? '' : `≤ ${quantity(target.atMost, unit)}`,
  ];
  const met = isMet(measurement);
  return [
    name,
    Number.isNaN(value) ? 'not measured' : quantity(value, unit),
    bounds.filter(Boolean).join(', '),
    met === undefined ? '' : met ? 'yes' : '**no**',
    note ?? '',
  ];
}

/** One Markdown table of each benchmark's measurements. */
export function renderTable(results: ReadonlyMap<string, readonly Measurement[]>): string {
  const rows = [...results].flatMap(([benchmark, measurements]) =>
    measurements.map((measurement, i) => [i === 0 ? benchmark : '', ...cellsOf(measurement)]),
  );
  const head = ['benchmark', 'measurement', 'value', 'target', 'met', 'note'];
  return [head, ['---', '---', '---:', '---:', '---', '---'], ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|').replace(/\s+/g, ' ')).join(' | ')} |`)
    .join('\n');
}
