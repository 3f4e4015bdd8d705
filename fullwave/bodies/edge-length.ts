/** Edges for each square of their length: 2√3 for equilateral triangles, and a few more for details. */
const EDGES_A_SQUARE = 3.7;

export const unknownsFor = (areaM2: number, edgeM: number): number =>
  Math.round((EDGES_A_SQUARE * areaM2) / edgeM ** 2);

/** In wavelengths. A surface of longer edges cannot follow its current. */
export const COARSEST_EDGE = 1 / 5;

const FINENESS = {
  /** The correction takes the difference of two solutions on one mesh, in which most of the mesh's error cancels. */
  body: { edge: 1 / 8, affordable: 6000, fewest: 1600 },
  /** A vehicle with its antenna is a reference. */
  vehicle: { edge: 1 / 10, affordable: 5000, fewest: 2500 },
} as const;

export type MeshUse = keyof typeof FINENESS;

/** A share of the wavelength where that is affordable, and never so long that the shape is lost. */
export function defaultEdge(use: MeshUse, wavelengthM: number, areaM2: number): number {
  const { edge, affordable, fewest } = FINENESS[use];
  const edgeFor = (unknowns: number): number => Math.sqrt((EDGES_A_SQUARE * areaM2) / unknowns);
  const wanted = Math.min(edge * wavelengthM, Math.max(edgeFor(fewest), wavelengthM / 30));
  return Math.min(COARSEST_EDGE * wavelengthM, Math.max(wanted, edgeFor(affordable)));
}
