/** A dense matrix, row by row: entry (i, j) stands at i·cols + j. A real one has no `im`. */
export interface Matrix {
  readonly rows: number;
  readonly cols: number;
  readonly re: Float64Array;
  readonly im?: Float64Array;
}

/** A matrix that is only read, and so may be kept in single precision. */
export interface Operand {
  readonly rows: number;
  readonly cols: number;
  readonly re: Float64Array | Float32Array;
  readonly im?: Float64Array | Float32Array;
}

export interface ComplexMatrix extends Matrix {
  readonly im: Float64Array;
}

export function realMatrix(rows: number, cols: number): Matrix {
  return { rows, cols, re: new Float64Array(rows * cols) };
}

export function complexMatrix(rows: number, cols: number): ComplexMatrix {
  return { rows, cols, re: new Float64Array(rows * cols), im: new Float64Array(rows * cols) };
}

/** The kernels check nothing, so a matrix must hold what its shape says. */
export function checkShape({ rows, cols, re, im }: Operand): void {
  if (re.length !== rows * cols || (im && im.length !== rows * cols)) {
    throw new RangeError(`a ${rows}×${cols} matrix must hold ${rows * cols} entries`);
  }
}
