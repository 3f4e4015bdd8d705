// What roadfield asks of nec2c, and how each answer is read.
import { complex } from '../../core/complex.ts';
import { DEG } from '../../core/constants.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { type Grid, uniformStep } from '../../core/fields/grid.ts';
import { dot, sphericalFrame } from '../../core/fields/vectors.ts';
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import { type NecRun, parseNecOutput } from '../../formats/nec-output.ts';
import { card, sourceCards } from '../deck/write.ts';
import type { Request } from '../wires/requests.ts';

interface Phrased {
  readonly cards: readonly string[];
  read(output: string): Promise<ArrayLike<number>>;
}

async function runsOf(output: string): Promise<NecRun[]> {
  try {
    return await parseNecOutput(output, "nec2c's output");
  } catch (error) {
    throw new Error(`nec2c could not solve the model; look for wires that overlap. ${(error as Error).message}`);
  }
}

/** Stands for an excitation of nothing, which NEC would not solve. */
const FAINT_SOURCE = 'EX 0 0 1 0 1e-15 0';

function currents({ rows, cols, re, im }: ComplexMatrix): Phrased {
  const column = (j: number) => Array.from({ length: rows }, (_, i) => complex(re[i * cols + j], im[i * cols + j]));
  return {
    cards: Array.from({ length: cols }, (_, j) => `${sourceCards(column(j)) || FAINT_SOURCE}\nXQ`),
    async read(output) {
      const solved = (await runsOf(output)).filter(({ segments }) => segments.length === rows);
      const parts = new Float64Array(2 * rows * solved.length);
      for (const [j, { segments }] of solved.entries()) {
        for (const [i, { current }] of segments.entries()) {
          parts[i * cols + j] = current.re;
          parts[(rows + i) * cols + j] = current.im;
        }
      }
      return parts;
    },
  };
}

function pattern(grid: Grid): Phrased {
  const [thetas, phis] = [grid.thetaDeg, grid.phiDeg];
  return {
    cards: [card('RP', 0, thetas.length, phis.length, 1000, 0, 0, uniformStep(thetas) ?? 0, uniformStep(phis) ?? 0)],
    read: async (output) => (await runsOf(output)).flatMap(({ patterns }) => patterns)[0]?.values ?? [],
  };
}

/** x, y and z, then the size and phase of each component. No other row of the output has this form. */
const NEAR_ROW = /^(?: *-?\d+\.\d{4}){3} +(\S+E\S+) +(\S+) +(\S+E\S+) +(\S+) +(\S+E\S+) +(\S+) *\r?$/gm;

/**
 * NEC's spheres are about the deck's origin, so each θ is asked for as a ring of its own, and the Cartesian components
 * are turned to the true sphere.
 */
function nearField({ thetaDeg, phiDeg }: Grid, radiusM: number, centreZ: number): Phrased {
  const step = uniformStep(phiDeg);
  const cards = thetaDeg.flatMap((theta) => {
    const [rho, z] = [radiusM * Math.sin(theta * DEG), radiusM * Math.cos(theta * DEG) + centreZ];
    const ring = (count: number, phi: number): string =>
      card('NE', 1, 1, count, 1, Math.hypot(rho, z), phi, Math.atan2(rho, z) / DEG, 0, step ?? 0, 0);
    return step ? [ring(phiDeg.length, phiDeg[0])] : phiDeg.map((phi) => ring(1, phi));
  });
  return {
    cards,
    async read(output) {
      const rows = output.slice(output.indexOf('NEAR ELECTRIC FIELDS')).matchAll(NEAR_ROW);
      return Array.from(rows, (row, sample) => {
        const [re, im] = [Math.cos, Math.sin].map(
          (part) => [1, 3, 5].map((at) => Number(row[at]) * part(Number(row[at + 1]) * DEG)) as unknown as Vector3,
        );
        const [, ...tangents] = sphericalFrame(
          thetaDeg[Math.floor(sample / phiDeg.length)] * DEG,
          phiDeg[sample % phiDeg.length] * DEG,
        );
        return tangents.flatMap((tangent) => [dot(tangent, re), dot(tangent, im)]);
      }).flat();
    },
  };
}

/** A request as cards, and how its answer is read from the output. */
export function phrase(request: Request): Phrased {
  if (request.kind === 'currents') return currents(request.voltages);
  return request.kind === 'pattern' ? pattern(request.grid) : nearField(request.grid, request.radiusM, request.centreZ);
}
