// All the work on one frequency of a measurement. It takes plain data and gives plain data, so any thread can do it.
import { InputError, type Warning } from '../../core/errors.ts';
import type { FarField } from '../../core/fields/field.ts';
import type { MeasuredField } from '../../core/fields/scattered.ts';
import type { SphericalWaves } from '../../core/waves/expansion.ts';
import type { FrequencyFigures } from '../../results/figures.ts';
import type { Radiating } from '../currents/write.ts';
import { type Assessed, assess } from '../figures/assess.ts';
import { calibrated, type FiguresPlan } from '../figures/plan.ts';
import type { ReportPart } from '../report.ts';
import { summarise, type TransformSummary } from '../summary.ts';
import { type Transformed, type TransformOptions, transform } from '../transform.ts';
import { type Failure, failureOf } from './failures.ts';

export interface Task {
  readonly scans: readonly {
    /** Its place among all the scans of the measurement. */
    readonly index: number;
    readonly path: string;
    /** What tells it from the others in a message, such as `at 600 MHz, port roof: `. */
    readonly at: string;
    readonly near: MeasuredField;
  }[];
  readonly options: TransformOptions & { readonly toleranceDb?: number };
  readonly plan?: FiguresPlan;
  /** What the output file needs. */
  readonly output?: 'pattern' | 'waves';
  /** Whether the currents are to be exported. */
  readonly currents: boolean;
  /** The name of the measurement, if there is to be a report on it. */
  readonly reportOn?: string;
  /** Whether a scan that fails is noted, and not thrown. */
  readonly goOn: boolean;
}

/** What is kept of one scan. */
export interface Product {
  readonly index: number;
  readonly summary: TransformSummary;
  readonly warnings: readonly Warning[];
  readonly pattern?: FarField;
  readonly waves?: SphericalWaves;
  /** The scan's, which says whether those waves are in volts. */
  readonly metadata?: FarField['metadata'];
  readonly radiating?: Radiating;
  readonly reportPart?: ReportPart;
}

/** What is kept of one frequency. */
export interface Piece {
  readonly products: readonly Product[];
  readonly failures: readonly Failure[];
  readonly record?: FrequencyFigures;
  /** Those of its figures. */
  readonly warnings: readonly Warning[];
}

function placed(error: unknown, { path, at }: Task['scans'][number]): unknown {
  return error instanceof InputError ? new InputError(`${path}: ${at}${error.message}`, { cause: error }) : error;
}

function radiatingOf({ near, reconstruction: { waves, vehicleBox }, wheelsZ, correction }: Transformed): Radiating {
  return { waves, vehicleBox, port: near.port, wheelsZ, body: correction?.body };
}

/** The piece, and for each of its products the whole result, which holds on to its plan. */
export async function transformFrequency(task: Task): Promise<{ piece: Piece; results: Assessed[] }> {
  const { options, plan, output, reportOn, goOn } = task;
  const done: { scan: Task['scans'][number]; result: Transformed }[] = [];
  const failures: Failure[] = [];
  for (const scan of task.scans) {
    try {
      done.push({ scan, result: await transform(calibrated(scan.near, plan), options) });
    } catch (error) {
      if (!goOn || options.solver?.signal?.aborted) throw placed(error, scan);
      failures.push(failureOf(placed(error, scan), { ...scan, head: scan.near }));
    }
  }
  const transformed = done.map(({ result }) => result);
  const assessed = plan && done.length > 0 ? await assess(transformed, plan, options) : undefined;
  const results = assessed?.results ?? transformed;
  const reporting = reportOn === undefined ? undefined : await import('../report.ts');
  const products = results.map((result, i): Product => {
    const { index, at } = done[i].scan;
    return {
      index,
      summary: summarise(result, options.toleranceDb),
      warnings: result.warnings.map(({ code, message }) => ({ code, message: at + message })),
      pattern: output === 'pattern' ? result.pattern : undefined,
      waves: output === 'waves' ? result.reconstruction.waves : undefined,
      metadata: result.near.metadata,
      radiating: task.currents ? radiatingOf(result) : undefined,
      reportPart: reporting?.reportPart(reportOn ?? '', result, options),
    };
  });
  return { piece: { products, failures, record: assessed?.record, warnings: assessed?.warnings ?? [] }, results };
}
