/** Speed of light in m/s. */
export const LIGHT_SPEED = 299_792_458;
/** Impedance of free space in ohms. */
export const Z0 = 376.730313;
/** Permittivity of free space in F/m. */
export const EPSILON0 = 1 / (Z0 * LIGHT_SPEED);
/** Radians in a degree. */
export const DEG = Math.PI / 180;

/** The free-space wavenumber k in rad/m. */
export function wavenumber(frequencyHz: number): number {
  return (2 * Math.PI * frequencyHz) / LIGHT_SPEED;
}
