import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import { seededRandom } from '../../../core/random.ts';
import { withoutParts } from '../../../fullwave/bodies/files/parts.ts';
import { isSurfaceFile, readDrawing } from '../../../fullwave/bodies/files/read.ts';
import { meshArea, meshBox, triangleCount } from '../../../fullwave/bodies/mesh.ts';
import type { SurfaceMesh } from '../../../fullwave/bodies/surface.ts';
import { scratchFolder } from '../../cli/run.ts';
import { binaryStl, boxTriangles, textStl } from '../shapes.ts';
import { faultFile, saver } from './support.ts';

const save = saver(scratchFolder());
const read = (name, content, warnings = []) => readDrawing(save(name, content), warnings);
const box = [-1, 1, -0.5, 0.5, 0.25, 0.75];
const [text, binary] = [textStl(boxTriangles(box)), binaryStl(boxTriangles(box))];
const OBJ = `# two panels and a pane
mtllib car.mtl
v 0 0 1
v 2 0 1
v 2 1 1
v 1 1 1 1.0
v 1 2 1
v 0 2 1 0.5 0.5 0.5
vt 0 0
o Roof panel
f 3/1 4/1 5/1 6/1 \\
  1/1 2/1 # an L, from a corner that a fan would get wrong
o Side
g left
usemtl Steel
f -6//1 -5//1 -4//1
usemtl Tinted_Glass
f 1 2 6
`;

describe('an STL file is read', () => {
  test.each([
    ['as text', 'a.stl', text],
    [
      'in capitals, with decimal commas and CR LF',
      'b.STL',
      text.toUpperCase().replaceAll('.', ',').replaceAll('\n', '\r\n'),
    ],
    ['in UTF-16', 'c.txt', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['as binary that starts with "solid"', 'd.dat', binary],
    ['gzipped', 'e.stl.gz', gzipSync(binary)],
  ])('%s', (_how, name, content) => {
    expect(isSurfaceFile(save(name, content))).toBe(true);
    const { mesh } = read(name, content);
    expect([triangleCount(mesh), meshBox(mesh), meshArea(mesh)]).toEqual([12, box, 7]);
  });

  test('with a count of zero, and a warning', () => {
    const warnings = [];
    expect(triangleCount(read('zero.stl', faultFile('stl-count-zero.stl'), warnings).mesh)).toBe(12);
    expect(warnings).toEqual([
      { code: 'stl-count', message: expect.stringContaining('announces 0 triangles and holds 12') },
    ]);
  });
});

test('a deck is no surface', () => {
  expect(isSurfaceFile(save('car.nec', 'CM solid v 1\nGW 1 3 0 0 1 1 0 1 .01\n'))).toBe(false);
});

describe('an OBJ file', () => {
  const area = (skip, warnings = []) => meshArea(withoutParts('car.obj', read('car.obj', OBJ), skip, warnings));

  test('has concave faces, continued lines and relative indices', () => {
    const warnings = [];
    expect(area([], warnings)).toBe(6);
    expect(warnings[0].message).toMatch(/"Tinted_Glass" is taken for metal.*--body-skip/);
  });

  test.each([
    [['glass'], 4],
    [['Roof panel'], 3],
    [['LEFT'], 3],
    [['tint*ass', 'steel'], 3],
    [['glass steel'], 3],
  ])('loses the parts %j', (skip, left) => expect(area(skip)).toBe(left));

  test('names its parts to one who skips another', () => {
    expect(() => area(['tyres'])).toThrow(/no part "tyres" to skip: its parts are "Roof panel", "Side"/);
    expect(() => area(['roof', 'side'])).toThrow('nothing is left');
  });
});

test.each([
  ['a.stl', text.replace('vertex -1', 'vertex x'), /a.stl, line 4: "x" is not a coordinate/],
  ['a.stl', text.replace('endloop', 'vertex 0 0 0\nendloop'), /line 8: a facet takes three vertices, not 4/],
  ['a.stl', text.replace('outer loop', 'inner loop'), /line 3: "inner loop" stands where an STL file has outer/],
  ['a.stl', text.slice(0, text.indexOf('endsolid')), /cut short/],
  ['a.stl', binary.subarray(0, 600), /announces 12 triangles and holds 10/],
  ['a.stl', 'solid a\nendsolid a', /has no triangles/],
  ['a.obj', `${OBJ}f 1 2 7`, /a.obj, line 19: "7" is none of the 6 vertices/],
  ['a.obj', `${OBJ}f 1 2`, /line 19: a face takes from 3/],
  ['a.obj', `${OBJ}cstype bspline`, /line 19: "cstype" belongs to a free-form surface/],
  ['a.obj', `${OBJ}call other.obj`, /line 19: "call" starts no line/],
])('%s is refused by its place and cause, case %#', (name, content, cause) => {
  expect(() => read(name, content)).toThrow(cause);
});

test('a damaged file is read to finite numbers or refused by name', () => {
  const { uniform } = seededRandom(13);
  const below = (count) => Math.floor(count * uniform());
  const insertions = [
    '\n',
    ' ',
    '-',
    '1e999',
    'NaN',
    '\0',
    '\\\n',
    '/',
    '99999999999',
    '\xff\xff\xff\xff',
    'f 1 1 1 1 1\n',
  ];
  const outcomes = { read: 0, refused: 0 };
  for (let trial = 0; trial < 450; trial++) {
    const [name, whole] = [
      ['f.stl', text],
      ['f.stl', binary],
      ['f.obj', OBJ],
    ][trial % 3];
    let bytes = Buffer.from(whole);
    for (let edits = 1 + below(3); edits > 0; edits--) {
      const [at, added] = [below(bytes.length), Buffer.from(insertions[below(insertions.length)], 'latin1')];
      bytes = Buffer.concat([
        bytes.subarray(0, at),
        added,
        bytes.subarray(at + [0, added.length, below(200)][below(3)]),
      ]);
    }
    let mesh: SurfaceMesh | undefined;
    try {
      mesh = read(name, bytes).mesh;
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toContain(name);
    }
    outcomes[mesh ? 'read' : 'refused']++;
    if (mesh) expect(meshArea(mesh)).toBeLessThan(Infinity);
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(20);
});
