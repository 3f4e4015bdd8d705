/** Where the power series and Hankel's expansion are both good to about 1e-11. */
const CHANGEOVER = 12;

/** J_n(z) = (z/2)^n·Σ (−z²/4)^i / (i!·(i + n)!). */
function series(n: number, x: number, y: number, out: Float64Array): void {
  const ratioRe = (y * y - x * x) / 4;
  const ratioIm = (-x * y) / 2;
  let re = n ? x / 2 : 1;
  let im = n ? y / 2 : 0;
  let sumRe = re;
  let sumIm = im;
  for (let i = 1; Math.abs(re) + Math.abs(im) > 1e-17; i++) {
    const next = (re * ratioRe - im * ratioIm) / (i * (i + n));
    im = (re * ratioIm + im * ratioRe) / (i * (i + n));
    re = next;
    sumRe += re;
    sumIm += im;
  }
  out[2 * n] = sumRe;
  out[2 * n + 1] = sumIm;
}

/** J_n(z) = √(2/πz)·(P·cos χ − Q·sin χ), with χ = z − (2n + 1)·π/4. */
function asymptotic(n: number, x: number, y: number, out: Float64Array): void {
  const square = x * x + y * y;
  const inverseRe = x / square;
  const inverseIm = -y / square;
  let [pRe, pIm, qRe, qIm, re, im] = [1, 0, 0, 0, 1, 0];
  for (let i = 1; i < 2 * CHANGEOVER && Math.abs(re) + Math.abs(im) > 1e-14; i++) {
    const factor = ((i % 2 ? 1 : -1) * (4 * n * n - (2 * i - 1) ** 2)) / (8 * i);
    const next = factor * (re * inverseRe - im * inverseIm);
    im = factor * (re * inverseIm + im * inverseRe);
    re = next;
    if (i % 2) {
      qRe += re;
      qIm += im;
    } else {
      pRe += re;
      pIm += im;
    }
  }
  const cos = Math.cos(x - ((2 * n + 1) * Math.PI) / 4);
  const sin = Math.sin(x - ((2 * n + 1) * Math.PI) / 4);
  const growth = Math.exp(y);
  const cosh = (growth + 1 / growth) / 2;
  const sinh = (growth - 1 / growth) / 2;
  const waveRe = cosh * (pRe * cos - qRe * sin) + sinh * (pIm * sin + qIm * cos);
  const waveIm = cosh * (pIm * cos - qIm * sin) - sinh * (pRe * sin + qRe * cos);
  const rootRe = Math.sqrt((1 / Math.sqrt(square) + inverseRe) / Math.PI);
  const rootIm = inverseIm / (Math.PI * rootRe);
  out[2 * n] = rootRe * waveRe - rootIm * waveIm;
  out[2 * n + 1] = rootRe * waveIm + rootIm * waveRe;
}

/** Writes Re J0, Im J0, Re J1 and Im J1 of x + jy, for x ≥ 0 and y of a few units at most. */
export function besselJ01(x: number, y: number, out: Float64Array): void {
  const method = x * x + y * y < CHANGEOVER ** 2 ? series : asymptotic;
  method(0, x, y, out);
  method(1, x, y, out);
}
