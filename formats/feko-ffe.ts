import { patternIntegral } from '../core/metrics/directivity.ts';
import { hasFekoKeys, printBlocks, readBlocks } from './feko/blocks.ts';
import { type Format, frequencyFor, requireFarFields } from './format.ts';

/** Feko far fields. */
export const format: Format = {
  name: 'feko-ffe',
  recognises: hasFekoKeys,
  read: (lines, warn) => readBlocks(lines, 'far-field', warn),
  write(fields, warn) {
    requireFarFields(fields, '.ffe');
    return printBlocks('Far field', fields, (field) => {
      const overGround = field.grid.thetaDeg.at(-1) === 90;
      const integral = patternIntegral(field, overGround ? 90 : 180);
      if (integral && overGround) {
        warn(
          'half-space',
          'the pattern ends at the horizon; its directivity columns take the field below that as zero',
        );
      }
      const perPower = integral ? (4 * Math.PI) / integral : undefined;
      const resultType = perPower ? 'Directivity' : 'Far Field Values';
      return { frequencyHz: frequencyFor(field, '.ffe'), resultType, perPower };
    });
  },
};
