/** Flat cells with values on each. */
export interface Polygons {
  /** x, y, z of each point. */
  readonly points: ArrayLike<number>;
  /** `corners` points for each cell. */
  readonly cells: ArrayLike<number>;
  readonly corners: number;
  /** By name, which holds nothing that XML would take for markup: one or three numbers a cell. The first is shown. */
  readonly values: Readonly<Record<string, ArrayLike<number>>>;
}

function dataArray(attributes: string, values: ArrayLike<number>, across: number): string {
  const lines = Array.from({ length: values.length / across }, (_, row) =>
    Array.from({ length: across }, (_, i) => values[across * row + i])
      .map((value) => (Number.isInteger(value) ? value : Number(value.toPrecision(7))))
      .join(' '),
  );
  return `<DataArray ${attributes} format="ascii">\n${lines.join('\n')}\n</DataArray>\n`;
}

/** VTK's XML PolyData (.vtp), which ParaView opens. */
export function* vtpText({ points, cells, corners, values }: Polygons, frequencyHz: number): Generator<string> {
  const count = cells.length / corners;
  yield '<?xml version="1.0"?>\n<VTKFile type="PolyData" version="0.1" byte_order="LittleEndian">\n<PolyData>\n';
  yield `<FieldData>\n${dataArray('type="Float64" Name="frequency_hz" NumberOfTuples="1"', [frequencyHz], 1)}</FieldData>\n`;
  yield `<Piece NumberOfPoints="${points.length / 3}" NumberOfPolys="${count}">\n`;
  yield `<CellData Scalars="${Object.keys(values)[0]}">\n`;
  for (const [name, numbers] of Object.entries(values)) {
    const across = numbers.length / count;
    yield dataArray(`type="Float64" Name="${name}" NumberOfComponents="${across}"`, numbers, across);
  }
  yield `</CellData>\n<Points>\n${dataArray('type="Float64" NumberOfComponents="3"', points, 3)}</Points>\n<Polys>\n`;
  yield dataArray('type="Int32" Name="connectivity"', cells, corners);
  yield dataArray(
    'type="Int32" Name="offsets"',
    Array.from({ length: count }, (_, i) => corners * (i + 1)),
    1,
  );
  yield '</Polys>\n</Piece>\n</PolyData>\n</VTKFile>\n';
}
