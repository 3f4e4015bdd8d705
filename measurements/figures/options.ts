import { basename } from 'node:path';
import type { Box } from '../../core/fields/box.ts';
import type { NearField } from '../../core/fields/field.ts';

/** A reference antenna that was scanned in the same range. Give its efficiency or its gain. */
export interface ReferenceAntenna {
  /** The file of its near field. */
  readonly scan: string;
  /** Its total efficiency in dB, or the file of a table of that against frequency. */
  readonly efficiency?: number | string;
  /** Its realised peak gain in dBi, or the file of a table. */
  readonly gain?: number | string;
  /** Encloses it. Default: chosen from the data. */
  readonly box?: Box;
}

/** What makes figures of a transform. Any of it may be left out. */
export interface FiguresOptions {
  /** The power offered to each antenna's port, for a near field in V/m. */
  readonly inputPowerW?: number;
  /** Calibrates by substitution. Of several, each frequency takes the first that covers it. */
  readonly reference?: ReferenceAntenna | readonly ReferenceAntenna[];
  /** ± dB at 95 % for what no scan shows: the reference's certificate, the power meter, mismatch, drift. Default 0. */
  readonly calibration95Db?: number;
  /** The file of a specification to grade against. */
  readonly spec?: string;
  /** The names of the specification's bands to grade. Default: all. */
  readonly bands?: readonly string[];
  /** Where the .xlsx workbook is written. Default: report.xlsx beside a report that has figures. */
  readonly workbook?: string;
  /** Where the decisions are written as JUnit XML. Default: junit.xml beside a report that has some. */
  readonly junit?: string;
}

/** What is known of a scan before its samples are read. */
export type ScanHead = Pick<NearField, 'frequencyHz' | 'radiusM' | 'port' | 'metadata'>;

export const referencesOf = ({ reference }: FiguresOptions): ReferenceAntenna[] => [reference ?? []].flat();

/** The files that the options name as input. */
export function figureInputs(options: FiguresOptions): string[] {
  const named = referencesOf(options).flatMap(({ scan, efficiency, gain }) => [scan, efficiency, gain]);
  return [...named, options.spec].filter((path) => typeof path === 'string');
}

/** The options that name files, as a report lists them: without their folders. */
export function byFileName(options: FiguresOptions): Pick<FiguresOptions, 'reference' | 'spec'> {
  const named = <T>(given: T): T | string => (typeof given === 'string' ? basename(given) : given);
  const reference = referencesOf(options).map(({ scan, efficiency, gain, box }) => ({
    scan: named(scan),
    efficiency: named(efficiency),
    gain: named(gain),
    box,
  }));
  return { reference: reference.length > 0 ? reference : undefined, spec: named(options.spec) };
}
