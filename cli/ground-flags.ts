import { within } from '../core/errors.ts';
import { groundName, MATERIAL_NAMES } from '../core/grounds/materials.ts';

export const GROUND_HELP = `
A ground G is EPS_R,SIGMA such as 4.61,0; layers such as asphalt:5cm/soil; or one of
  ${MATERIAL_NAMES.slice(0, 7).join(', ')},
  ${MATERIAL_NAMES.slice(7).join(', ')}`;

/** PowerShell hands `4.61,0` over as `4.61 0`. */
export const withCommas = (ground: string): string => ground.replace(/(?<=[\d.])\s+(?=\.?\d)/g, ',');

/** Checks a ground as it is typed, before any file is read. */
export function ground(flag: string, alsoAllowed?: RegExp): (text: string) => string {
  return (typed) => {
    const text = withCommas(typed);
    if (!alsoAllowed?.test(text)) within(flag, () => groundName(text));
    return text;
  };
}
