/** A grid is made coarser, down to a fifth of a wavelength, to stay within this; nec2c then takes minutes. */
const AFFORDABLE_SEGMENTS = 5000;

/** A square grid has two wires a cell. */
export const segmentsFor = (areaM2: number, cellM: number): number => Math.round((2 * areaM2) / cellM ** 2);

/** An eighth of a wavelength where that is affordable, and at least three cells across the vehicle's width. */
export function defaultCellSize(wavelengthM: number, areaM2: number, widthM: number): number {
  const affordable = Math.sqrt((2 * areaM2) / AFFORDABLE_SEGMENTS);
  return Math.min(wavelengthM / 5, Math.max(affordable, Math.min(wavelengthM / 8, widthM / 3)));
}

/** The equal-area rule: a grid stands best for a sheet when each wire's circumference equals the spacing. */
export const gridRadius = (stepsM: readonly number[]): number => Math.min(...stepsM) / (2 * Math.PI);
