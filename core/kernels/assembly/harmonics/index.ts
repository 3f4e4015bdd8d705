// The kernels of the spherical-wave transform; core/kernels/harmonics.ts declares them. They allocate nothing.
//
// Two layouts of a complex tangential vector, 32 bytes each:
//   a sample is (Re θ, Im θ), (Re φ, Im φ), as in a field's values;
//   a cell is (Re θ, Re φ), (Im θ, Im φ), so that the FFT treats both components at once with no shuffles.
export { fourierPasses } from './fourier';
export { prepareLegendre, projectOrder, synthesizeOrder } from './legendre';
export { joinMeridians, splitMeridians } from './meridians';
export { addReflection, addScaled, addToCells, fromCells, fromCellsScaled, scaleCells, toCells } from './moves';
export { twiceMultiplyAdd } from './vector';
