// Dense linear algebra. Every address is in bytes; every size and stride counts doubles, unless its name says bytes.
export { factorPivoted } from './cholesky';
export { multiplyAddLoop } from './peak';
export { addProduct, addThinProduct, mirrorLower, PACKING_DOUBLES } from './product';
export { reflectComplex, reflectReal } from './reflectors';
export { diagonalise, ROTATION_SWEEPS } from './rotations';
export { tridiagonalise } from './tridiagonal';
