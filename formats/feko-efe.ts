import { InputError } from '../core/errors.ts';
import { hasFekoKeys, printBlocks, readBlocks } from './feko/blocks.ts';
import { type Format, frequencyFor } from './format.ts';

/** Feko near fields on spheres. */
export const format: Format = {
  name: 'feko-efe',
  recognises: (head) => hasFekoKeys(head) && /^[ \t]*#(?:#File Type:[^\n]*near|No\. of (?:Radius|X|Rho) )/im.test(head),
  read: (lines, warn) => readBlocks(lines, 'near-field', warn),
  write(fields, warn) {
    if (fields[0].kind !== 'near-field')
      throw new InputError('an .efe file holds a near field, and this is a far field');
    warn('filled-in', 'the radial component was filled in with zeros');
    return printBlocks('Electric near field', fields, (field) => {
      const { radiusM } = field;
      if (!radiusM) throw new InputError('an .efe file must state the radius, and the input does not; give --radius');
      return { frequencyHz: frequencyFor(field, '.efe'), resultType: 'Electric Field Values', radiusM };
    });
  },
};
