import type { Transformed } from '../transform.ts';

/** Why nothing may be decided from a transform, if it has a fault that its error bars know nothing of. */
export function doubtAbout({
  reconstruction,
  warnings,
}: Pick<Transformed, 'reconstruction' | 'warnings'>): string | undefined {
  const unsound = reconstruction.unsound || warnings.some(({ code }) => code === 'floor-not-given');
  return unsound ? 'the scan has a fault that its intervals cannot allow for (see the warnings)' : undefined;
}
