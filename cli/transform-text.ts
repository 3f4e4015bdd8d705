import type { Box } from '../core/fields/box.ts';
import type { Enl } from '../core/metrics/enl.ts';
import { DEFAULT_TOLERANCE_DB } from '../core/metrics/trust.ts';
import type { Diagnostics, MethodName } from '../core/truncation/reconstruction.ts';
import { formatFrequency } from '../core/units.ts';
import type { Assessed } from '../measurements/figures/assess.ts';
import { figureLines } from './figures-text.ts';
import { summariseTrust, type TrustSummary, trustLines } from './trust-text.ts';

/** What `transform` says of one frequency. */
export interface TransformSummary
  extends Omit<Diagnostics, 'convergence'>,
    TrustSummary,
    Pick<Assessed, 'efficiencyDb' | 'efficiency95Db' | 'figures'> {
  readonly frequencyHz: number;
  readonly port?: string;
  readonly method: MethodName;
  readonly ground: string | null;
  readonly vehicleBox: Box;
  readonly correctionSize?: Enl;
}

export function summarise(result: Assessed, tolerance: number = DEFAULT_TOLERANCE_DB): TransformSummary {
  const { method, vehicleBox, diagnostics } = result.reconstruction;
  const { convergence: _convergence, ...chosen } = diagnostics;
  return {
    frequencyHz: result.near.frequencyHz,
    port: result.near.port,
    method,
    ground: result.ground?.name ?? null,
    vehicleBox,
    ...chosen,
    ...summariseTrust(result, tolerance),
    correctionSize: result.correction?.size,
    efficiencyDb: result.efficiencyDb,
    efficiency95Db: result.efficiency95Db,
    figures: result.figures,
  };
}

export function summaryText(summary: TransformSummary): string {
  const { method, order, iterations, hull, ridgeDb, noiseDb, correctionSize, ground } = summary;
  const db = (level: number): string => `${level.toFixed(1)} dB`;
  const choices = [
    hull && `${hull} hull`,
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
    ...figureLines(summary.figures, ground ?? undefined),
  };
  const shown = Object.entries(lines).flatMap(([label, value]) => (value ? [`  ${label.padEnd(10)}${value}\n`] : []));
  const port = summary.port === undefined ? '' : `port ${summary.port.replace(/\p{Cc}/gu, ' ')}, `;
  return `${port}${formatFrequency(summary.frequencyHz)}, ${ground ? `over ${ground}` : 'free space'}\n${shown.join('')}`;
}
