/** How well one ridge explains the data. Variances are those of the azimuthal spectrum. */
export interface Rung {
  /** In dB from the largest strength. */
  readonly ridgeDb: number;
  readonly noiseVariance: number;
  /** Minus the log of the marginal likelihood. Fits of the same orders m of the same data can be ranked by it. */
  readonly cost: number;
  /**
   * How much stronger the fitted currents are than the field's power calls for. A hull can imitate sources outside
   * itself down to the noise, but only with large currents that nearly cancel. Sources inside it give 3 dB at most.
   */
  readonly strainDb: number;
}

export interface RidgeRule {
  /** This ridge, and no other. */
  readonly ridgeDb?: number;
  /** If the likeliest ridge strains the currents more than this, the ridge rises to where the strain sets in. */
  readonly mostStrainDb?: number;
}

const STEP_DB = 2;
const HIGHEST_DB = 10;
/** Over this a ridge damps every mode, and the strain says nothing. */
const DAMPING_DB = -28;

/** Ridges from one level up to another. */
export function ladder(fromDb: number, stepDb: number, toDb: number = HIGHEST_DB): number[] {
  return Array.from({ length: Math.floor((toDb - fromDb) / stepDb) + 1 }, (_, i) => fromDb + i * stepDb);
}

const likeliest = (rungs: readonly Rung[]): Rung => rungs.reduce((a, b) => (b.cost < a.cost ? b : a));

/** The ridge of the largest marginal likelihood that the rule allows, and whether the strain limited it. */
export function chooseRidge(
  attempt: (ridgeDb: number) => Rung,
  lowestDb: number,
  { ridgeDb, mostStrainDb = Number.POSITIVE_INFINITY }: RidgeRule,
): Rung & { readonly restrained: boolean } {
  if (ridgeDb !== undefined) return { ...attempt(ridgeDb), restrained: false };
  let best = likeliest(ladder(lowestDb, 8 * STEP_DB).map(attempt));
  for (let step = 4 * STEP_DB; step >= STEP_DB; step /= 2) {
    const beside = [best.ridgeDb - step, best.ridgeDb + step].filter((db) => db >= lowestDb);
    best = likeliest([best, ...beside.map(attempt)]);
  }
  if (best.strainDb <= mostStrainDb) return { ...best, restrained: false };
  const rungs = ladder(lowestDb, STEP_DB, DAMPING_DB).map(attempt);
  const least = Math.min(...rungs.map(({ strainDb }) => strainDb));
  return { ...likeliest(rungs.filter(({ strainDb }) => strainDb <= least + 2)), restrained: true };
}
