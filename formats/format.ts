import { InputError } from '../core/errors.ts';
import type { Field } from '../core/fields/field.ts';
import type { SphericalWaves } from '../core/waves/expansion.ts';
import type { Lines } from './bytes/lines.ts';
import type { Samples } from './canonical/samples.ts';

export type FormatName =
  | 'field-table'
  | 'ticra-sph'
  | 'ticra-cut'
  | 'feko-ffe'
  | 'feko-efe'
  | 'cst-ffs'
  | 'cst-text'
  | 'hfss-ffd'
  | 'mvg-trx'
  | 'mvg-satenv'
  | 'nsi-text'
  | 'emquest-csv'
  | 'nec-output';

/** Takes a doubt about a file. `code` is stable, for programs. */
export type Warn = (code: string, message: string) => void;

/** One frequency of a file, as the file has it. What it does not say is absent. */
export interface Block {
  readonly kind?: Field['kind'];
  /** The format is also used for the other kind, which the user may say that this is. */
  readonly mayBeOtherKind?: boolean;
  /** Where neither the file nor the user says. */
  readonly likelyKind?: Field['kind'];
  readonly frequencyHz?: number;
  readonly radiusM?: number;
  readonly port?: string;
  readonly metadata?: Readonly<Record<string, string>>;
  /** Samples, or spherical waves that are laid out in memory only when they are wanted. */
  readonly content: Samples | { readonly order: number; waves(): SphericalWaves };
  /** Where the file itself says that its phases are for exp(−jωt), or exp(+jωt). */
  readonly timeSign?: 1 | -1;
  /** If they are a near field, the values are still to be multiplied by the wavenumber. */
  readonly perWavenumber?: boolean;
  /** Set where the samples have the right power but are not the field: the error for any job that needs the field. */
  readonly powerOnly?: Error;
  /** The peak that the file states, in dB, and the file's name for it. */
  readonly statedPeak?: { readonly quantity: string; readonly db: number };
}

/** A file format. A new one is a file that exports this, and a line in registry.ts. */
export interface Format {
  readonly name: FormatName;
  /** Whether a file that starts with `head` is of this format. */
  recognises(head: string): boolean;
  read(lines: Lines, warn: Warn): Promise<Block[]>;
  /** Whether frequencies are printed with so few digits that one given by the user is the better figure. */
  readonly roundsFrequency?: boolean;
  /** The fields are finite, all of one kind, and at least one. */
  write?(fields: readonly Field[], warn: Warn): Iterable<Uint8Array>;
}

/** For a writer whose format has no place for a near field. */
export function requireFarFields(fields: readonly Field[], ending: string): void {
  if (fields[0].kind === 'far-field') return;
  throw new InputError(
    `a ${ending} file holds a far field, and this is a near field; write .csv, .cut or .efe, or use \`roadfield transform\``,
  );
}

/** For a writer whose format must state each frequency. */
export function frequencyFor({ frequencyHz }: Field, ending: string): number {
  if (frequencyHz !== undefined) return frequencyHz;
  throw new InputError(
    `a ${ending} file must state the frequency, and the input does not; give --frequency, or --frequencies for several blocks`,
  );
}
