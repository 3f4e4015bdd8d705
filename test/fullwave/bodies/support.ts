import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { distance } from '../../../core/fields/vectors.ts';
import { forEachEdge, pieceOfEach, triangleCount, vertexOf } from '../../../fullwave/bodies/mesh.ts';
import { quality } from '../../../fullwave/bodies/meshing/editable.ts';
import { trianglesOf } from './untidy.ts';

export const saver = (folder) => (name, content) => {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
};

export const faultFile = (name) =>
  gunzipSync(readFileSync(fileURLToPath(new URL(`../../data/files/${name}.gz`, import.meta.url))));

export const codes = ({ warnings }) => warnings.map(({ code }) => code);

/** `holes` counts windows and handles, by Euler's formula. */
export function survey(mesh) {
  let [edges, rimM, longestM] = [0, 0, 0];
  forEachEdge(mesh, (from, to, sharing) => {
    const lengthM = distance(vertexOf(mesh, from), vertexOf(mesh, to));
    [edges, longestM] = [edges + 1, Math.max(longestM, lengthM)];
    if (sharing.length === 1) rimM += lengthM;
  });
  return {
    pieces: new Set(pieceOfEach(mesh)).size,
    holes: 2 - (mesh.vertices.length / 3 - edges + triangleCount(mesh)),
    worst: trianglesOf(mesh).reduce((least, corners) => Math.min(least, quality(...corners)), 1),
    rimM,
    longestM,
  };
}
