/** A seeded stream of random numbers: the same seed gives the same numbers on every machine. */
export interface Random {
  /** Uniform on [0, 1). */
  uniform(): number;
  /** Gaussian with mean 0 and deviation 1. */
  normal(): number;
}

/** Streams of one seed with different labels are independent, so adding one leaves the others as they were. */
export function seededRandom(seed: number, label = ''): Random {
  let [a, b, c, counter] = [0x9e3779b9, 0x243f6a88, 0xb7e15162, 1];
  // A small fast counting generator: 128 bits of state, mixed by add, shift and rotate.
  const next = (): number => {
    const sum = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + sum) | 0;
    return sum >>> 0;
  };
  for (const letter of `${seed}/${label}`) {
    a ^= letter.codePointAt(0) ?? 0;
    for (let round = 0; round < 12; round++) next();
  }
  const uniform = (): number => next() / 2 ** 32;
  let spare: number | undefined;
  const normal = (): number => {
    const kept = spare;
    spare = undefined;
    if (kept !== undefined) return kept;
    // Marsaglia's polar method gives two at a time.
    for (;;) {
      const u = 2 * uniform() - 1;
      const v = 2 * uniform() - 1;
      const square = u * u + v * v;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      spare = v * factor;
      return u * factor;
    }
  };
  return { uniform, normal };
}
