import { InputError } from '../../core/errors.ts';
import { checkOutput } from '../../formats/output.ts';

/** With several frequencies or ports, each has a file of its own, named after it. */
export interface CurrentsOptions {
  /** A .vtp file for ParaView, of the currents on the hull. Those on a body go into NAME-body.vtp beside it. */
  readonly currents?: string;
  /** An .and file, Ansys's near-field source, of E and H on a box round the vehicle. Its table is NAME.nfd. */
  readonly huygens?: string;
}

export const wantsCurrents = ({ currents, huygens }: CurrentsOptions): boolean =>
  currents !== undefined || huygens !== undefined;

/** Refuses, before long work, files that could not be written. */
export function checkCurrentsOutputs({ currents, huygens }: CurrentsOptions, inputs: readonly string[]): void {
  if (currents !== undefined && !/\.vtp$/i.test(currents))
    throw new InputError(`${currents}: the currents are written for ParaView, so the name must end in .vtp`);
  if (huygens !== undefined && !/\.and$/i.test(huygens))
    throw new InputError(
      `${huygens}: a Huygens box is written as Ansys's near-field source, so the name must end in .and`,
    );
  if (huygens !== undefined && /["\p{Cc}][^\\/]*$/u.test(huygens))
    throw new InputError(`${huygens}: the name is written into the file, which cannot hold a quotation mark`);
  for (const path of [currents, huygens]) if (path !== undefined) checkOutput(path, inputs);
}
