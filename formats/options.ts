import type { Warning } from '../core/errors.ts';
import type { Field } from '../core/fields/field.ts';
import type { Grid } from '../core/fields/grid.ts';
import type { NegativeTheta } from './canonical/samples.ts';

/** What a file does not say, or which part of it is wanted. A value that contradicts the file is an error. */
export interface ReadOptions {
  /** Picks this frequency from a file that states its own, or gives it to a file that states none. */
  readonly frequencyHz?: number;
  /** One frequency for each block of a file that states none. */
  readonly frequenciesHz?: readonly number[];
  /** Picks one block, counting from 1. Default: all. */
  readonly block?: number;
  /** Picks one antenna from a table with a `port` column. Default: all. */
  readonly port?: string;
  /** A near field's radius. With spherical waves, asks for their near field at this radius. */
  readonly radiusM?: number;
  /** For a table that does not state its kind, and for solver output that holds both kinds. */
  readonly kind?: Field['kind'];
  /** The file's time factor. Default `+jwt`; with `-iwt` the samples are conjugated. */
  readonly timeConvention?: '+jwt' | '-iwt';
  /** The rule for samples at negative θ. Default: the format's, unless the data plainly follow the other. */
  readonly negativeTheta?: NegativeTheta;
  /** The step at which spherical waves are sampled. Default 1°, and finer past order 180. */
  readonly stepDeg?: number;
  /** The directions in which spherical waves are sampled, in place of `stepDeg`. */
  readonly grid?: Grid;
  /** Takes each doubt about the file. Default: they are dropped. */
  readonly onWarning?: (warning: Warning) => void;
}
