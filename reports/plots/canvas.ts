import { pngAddress, WHITE } from './raster.ts';

/** Across and down the picture in pixels, and towards the eye. */
export type Vertex = readonly [number, number, number];

/** Darkens a face by how far it turns from the eye, in few steps, so that the picture packs well. */
export function shaded(colour: number, a: Vertex, b: Vertex, c: Vertex): number {
  const [ux, uy, uz] = [b[0] - a[0], b[1] - a[1], b[2] - a[2]];
  const [vx, vy, vz] = [c[0] - a[0], c[1] - a[1], c[2] - a[2]];
  const area = ux * vy - uy * vx;
  const facing = Math.abs(area) / Math.sqrt((uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + area ** 2);
  const light = 0.55 + (0.45 * Math.round(10 * facing)) / 10;
  return (((colour >> 16) * light) << 16) | ((((colour >> 8) & 255) * light) << 8) | ((colour & 255) * light);
}

/** Pixels, each of which keeps what is nearest to the eye. */
export class Canvas {
  readonly width: number;
  readonly height: number;
  private readonly pixels: Int32Array;
  private readonly depths: Float32Array;

  constructor(width: number, height: number) {
    [this.width, this.height] = [width, height];
    this.pixels = new Int32Array(width * height).fill(WHITE);
    this.depths = new Float32Array(width * height).fill(-Infinity);
  }

  private put(x: number, y: number, depth: number, colour: () => number): void {
    const at = y * this.width + x;
    if (x < 0 || x >= this.width || !(depth > this.depths[at])) return;
    this.depths[at] = depth;
    this.pixels[at] = colour();
  }

  /** `paint` is told how far a pixel is towards b and towards c. */
  fill(a: Vertex, b: Vertex, c: Vertex, paint: (u: number, v: number) => number): void {
    const [ux, uy, vx, vy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
    const area = ux * vy - uy * vx;
    if (!area) return;
    const right = Math.max(a[0], b[0], c[0]);
    const foot = Math.max(a[1], b[1], c[1]);
    for (let y = Math.ceil(Math.min(a[1], b[1], c[1])); y <= foot; y++) {
      for (let x = Math.ceil(Math.min(a[0], b[0], c[0])); x <= right; x++) {
        const u = ((x - a[0]) * vy - (y - a[1]) * vx) / area;
        const v = (ux * (y - a[1]) - uy * (x - a[0])) / area;
        if (u < -1e-9 || v < -1e-9 || u + v > 1 + 1e-9) continue;
        this.put(x, y, a[2] + u * (b[2] - a[2]) + v * (c[2] - a[2]), () => paint(u, v));
      }
    }
  }

  /** It is drawn a little towards the eye, so that it shows on the faces that it bounds. */
  line(a: Vertex, b: Vertex, colour: number): void {
    const steps = Math.ceil(Math.max(Math.abs(b[0] - a[0]), Math.abs(b[1] - a[1]), 1));
    for (let step = 0; step <= steps; step++) {
      const [x, y, depth] = a.map((from, i) => from + ((b[i] - from) * step) / steps);
      this.put(Math.round(x), Math.round(y), depth + 2, () => colour);
    }
  }

  hides([x, y, depth]: Vertex): boolean {
    return this.depths[Math.round(y) * this.width + Math.round(x)] > depth;
  }

  address(): string {
    return pngAddress(this.pixels, this.width);
  }
}
