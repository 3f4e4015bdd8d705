import { formatFrequency } from '../core/units.ts';
import type { TransformSummary } from '../measurements/summary.ts';
import { figureLines } from './figures-text.ts';
import { trustLines } from './trust-text.ts';

function bodyText({ trust, antenna, shift }: NonNullable<TransformSummary['body']>): string {
  const parts = [
    trust !== undefined && `${Math.round(100 * trust)} % of its correction is applied`,
    antenna && `the antenna is near ${antenna.map((part) => Math.round(100 * part) / 100 + 0).join(', ')} m`,
    shift && `it was moved by ${Math.round(1000 * Math.hypot(...shift))} mm to fit the scan`,
  ];
  return parts.filter(Boolean).join('; ');
}

export function summaryText(summary: TransformSummary): string {
  const { method, order, iterations, hull, ridgeDb, noiseDb, correctionSize, ground } = summary;
  const db = (level: number): string => `${level.toFixed(1)} dB`;
  const choices = [
    hull && `${hull} hull${summary.fadeDb ? ', fading downwards' : ''}`,
    `N = ${order}`,
    iterations && `${iterations} steps`,
    ridgeDb !== undefined && `ridge ${db(ridgeDb)}`,
  ];
  const lines = {
    method: `${method}: ${choices.filter(Boolean).join(', ')}`,
    residual: `${db(summary.residualDb)} from the peak`,
    noise: noiseDb !== undefined && `${db(noiseDb)} from the peak, as the data show it`,
    ...trustLines(summary),
    coupling:
      correctionSize &&
      `the body's correction is ${db(correctionSize.enlDb)} as an ENL (complex: ${db(correctionSize.enlComplexDb)})`,
    body: summary.body && bodyText(summary.body),
    ...figureLines(summary.figures, ground ?? undefined),
  };
  const shown = Object.entries(lines).flatMap(([label, value]) => (value ? [`  ${label.padEnd(10)}${value}\n`] : []));
  const port = summary.port === undefined ? '' : `port ${summary.port.replace(/\p{Cc}/gu, ' ')}, `;
  return `${port}${formatFrequency(summary.frequencyHz)}, ${ground ? `over ${ground}` : 'free space'}\n${shown.join('')}`;
}
