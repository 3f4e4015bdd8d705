import type { Box, Vector3 } from '../core/fields/box.ts';
import type { Enl } from '../core/metrics/enl.ts';
import { DEFAULT_TOLERANCE_DB } from '../core/metrics/trust.ts';
import type { Diagnostics, MethodName } from '../core/truncation/reconstruction.ts';
import type { Assessed } from './figures/assess.ts';
import { summariseTrust, type TrustSummary } from './trust-summary.ts';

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
  /** With a body: the share of its correction that was applied, and in metres the antenna's place and the body's shift. */
  readonly body?: { readonly trust?: number; readonly antenna?: Vector3; readonly shift?: Vector3 };
}

export function summarise(result: Assessed, tolerance: number = DEFAULT_TOLERANCE_DB): TransformSummary {
  const { method, vehicleBox, diagnostics } = result.reconstruction;
  const { convergence: _convergence, ...chosen } = diagnostics;
  const { correction } = result;
  return {
    frequencyHz: result.near.frequencyHz,
    port: result.near.port,
    method,
    ground: result.ground?.name ?? null,
    vehicleBox,
    ...chosen,
    ...summariseTrust(result, tolerance),
    correctionSize: correction?.size,
    body: correction && { trust: correction.trust, antenna: correction.antenna, shift: correction.shift },
    efficiencyDb: result.efficiencyDb,
    efficiency95Db: result.efficiency95Db,
    figures: result.figures,
  };
}
