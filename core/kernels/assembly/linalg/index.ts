// Dense linear algebra, and in waves/ the loops that fill and read the fits' matrices, which share its memory.
// Every address is in bytes; every size and stride counts doubles, unless its name says bytes.
export { factorPivoted, unpivot } from './cholesky';
export { columnPowers, combineEntries, faintLead, peakPower, realForm, rowPowers, scaleRows } from './entries';
export { applyReflectors, packReflectors } from './packed-reflectors';
export { multiplyAddLoop, twiceMultiplyAdd } from './peak';
export { addProduct, mirrorLower, PACKING_DOUBLES } from './product';
export { gatherVectors, reflectComplex, reflectReal } from './reflectors';
export { diagonalise, ROTATION_SWEEPS, sortValues } from './rotations';
export { addColumnProducts, addRowProducts, gatherColumns, spreadColumns } from './thin';
export { tridiagonalise } from './tridiagonal';
export { angularFunctions } from './waves/angular';
export { addWaves, mixHalves, observe, sumAndDifference } from './waves/helicity';
export { addModePatterns } from './waves/patterns';
export { sourceWaves, weighSources } from './waves/sources';
