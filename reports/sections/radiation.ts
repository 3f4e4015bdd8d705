import { LIGHT_SPEED } from '../../core/constants.ts';
import { hullCells, levelsFromPeak } from '../../core/radiation/hull-cells.ts';
import {
  type HotSpot,
  MOST_PICTURED_WAVELENGTHS,
  radiationPicture,
  wavelengthsIn,
} from '../../core/radiation/picture.ts';
import { formatFrequency } from '../../core/units.ts';
import type { SurfaceMesh } from '../../fullwave/bodies/surface.ts';
import { densityOn } from '../../results/radiation.ts';
import { type Block, figure, paragraph, type Section, tableOf } from '../blocks.ts';
import { type Focus, shownMethod } from '../focus.ts';
import { colourScale } from '../plots/raster.ts';
import { type Scene, sceneViews } from '../plots/scene.ts';
import { fixed, short } from '../text.ts';
import { bodyOf, inRange } from './body.ts';

/** Colours by the rms of the cells round each vertex. A cell is `each` triangles in a row. */
function colouring(mesh: SurfaceMesh, density: Float64Array, rangeDb: number): Scene['colouring'] {
  const each = mesh.triangles.length / density.length;
  const [sums, counts] = [0, 1].map(() => new Float64Array(mesh.vertices.length / 3));
  for (const [at, vertex] of mesh.triangles.entries()) {
    sums[vertex] += density[Math.floor(at / each)] ** 2;
    counts[vertex]++;
  }
  const levels = levelsFromPeak(sums.map((sum, vertex) => Math.sqrt(sum / counts[vertex])));
  return { levels, scale: colourScale('level', -rangeDb, 0, 'dB') };
}

function hullBlocks(focus: Focus): Block[] {
  const { outcome, at } = focus;
  const { vehicleBox } = outcome.setup;
  const method = shownMethod(focus, (each) => each.waves);
  if (!method?.waves) return [];
  const frequency = formatFrequency(at.frequencyHz);
  if (wavelengthsIn(vehicleBox, at.frequencyHz) > MOST_PICTURED_WAVELENGTHS) {
    return [
      paragraph(
        `At ${frequency} the vehicle box is over ${MOST_PICTURED_WAVELENGTHS} wavelengths in radius, and its currents are not drawn.`,
      ),
    ];
  }
  // A scale model's waves are those of the vehicle at the full-scale frequency.
  const picture = radiationPicture({ ...method.waves, frequencyHz: at.frequencyHz }, vehicleBox);
  const { points, cells, density } = hullCells(picture);
  const triangles = Uint32Array.from(
    { length: 1.5 * cells.length },
    (_, i) => cells[4 * Math.floor(i / 6) + [0, 1, 2, 0, 2, 3][i % 6]],
  );
  const mesh = { vertices: points, triangles };
  const { hotSpots, resolutionM, hull } = picture;
  const marks = hotSpots.map(({ position }) => position);
  const doubt =
    method.floor === 'absorber'
      ? 'The underside faces directions that were not scanned, and is the least certain.'
      : 'The scan was taken over a reflecting floor, so the underside and the height of a low hot spot are uncertain.';
  return [
    paragraph(
      `The free-space pattern at ${frequency}${at.port === undefined ? '' : `, port ${at.port},`} is traced back to the vehicle. The picture can be no sharper than half a wavelength, ${short(resolutionM, 2)} m: sources closer than that merge, and one that lies deep inside the box spreads wider on it. ${outcome.setup.thetaMaxDeg < 180 ? doubt : ''}`.trim(),
    ),
    ...figure(
      'hull-currents',
      'The equivalent currents on a hull just outside the vehicle box, electric and magnetic together, from their peak. The rings are the hot spots, which may lie inside the box.',
      sceneViews({ mesh, box: hull, colouring: colouring(mesh, density, 25), marks }),
      2,
    ),
    {
      ...tableOf(
        [...hotSpots.entries()],
        [
          { label: 'Hot spot', text: true, cell: ([i]) => String(i + 1) },
          ...['x', 'y', 'z'].map((label, axis) => ({
            label,
            unit: 'm',
            cell: ([i]: [number, HotSpot]) => fixed(marks[i][axis], LIGHT_SPEED / at.frequencyHz < 0.2 ? 3 : 2),
          })),
          { label: 'Level', unit: 'dB', cell: ([, { levelDb }]) => fixed(levelDb, 1) },
        ],
      ),
      caption: 'Where the waves come to a focus, in the coordinates of the vehicle box',
    },
  ];
}

function bodyBlocks(focus: Focus): Block[] {
  const body = bodyOf(focus);
  if (!body?.surfaceCurrents) return [];
  const { setup } = focus.outcome;
  const mesh = inRange(body.mesh, setup);
  return figure(
    'body-currents',
    "The current density on the body's model during the scan, from its peak. It is the model's answer to the sources that fit the scan, so detail under half a wavelength comes from the model, not from the measurement.",
    sceneViews({ mesh, box: setup.vehicleBox, colouring: colouring(mesh, densityOn(body.surfaceCurrents), 40) }),
    2,
  );
}

export function radiationSection(focus: Focus): Section {
  return { key: 'radiation', title: 'Where it radiates', blocks: [...hullBlocks(focus), ...bodyBlocks(focus)] };
}
