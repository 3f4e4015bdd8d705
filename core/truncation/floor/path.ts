import { add, type Complex, complex, scale, sqrt, sub } from '../../complex.ts';
import { EPSILON0, wavenumber } from '../../constants.ts';
import type { Ground } from '../../grounds/ground.ts';
import { gaussLegendre } from '../quadrature.ts';

/** One plane wave of a Sommerfeld integral: the sine and cosine of its angle, and its share ds of the path. */
export interface PathNode {
  readonly sine: Complex;
  readonly cosine: Complex;
  readonly step: Complex;
}

/** The distances, in metres, that set how finely and how far the path is followed. */
export interface PathScales {
  /** The longest from an image to a probe. */
  readonly longest: number;
  /** The shortest from an image to a probe. */
  readonly shortest: number;
  /** The least height of a probe above an image. */
  readonly lowest: number;
}

const PANEL = gaussLegendre(16);
/** Whatever has decayed by this many nepers is left out. */
const DECAY = 14;
/** Half the taper's length, in widths of its Gaussian. */
const TAPER_WIDTHS = 3.6;

/** erfc(x)/2. */
function taper(x: number): number {
  const integral = PANEL.reduce((sum, node) => sum + node.weight * x * Math.exp(-((x * node.x) ** 2)), 0);
  return 0.5 - integral / Math.sqrt(Math.PI);
}

/** How far along the real axis there are branch points and guided waves that the probes could see. */
function lastSingularity(ground: Ground, frequencyHz: number, kShortest: number): number {
  const media = ground.base === 'pec' ? ground.layers : [...ground.layers, ground.base];
  return media.reduce((last, { permittivity, conductivity, permeability }) => {
    const loss = conductivity / (2 * Math.PI * frequencyHz * EPSILON0);
    const index = sqrt(scale(complex(permittivity, -loss), permeability));
    return -index.im * kShortest > DECAY ? last : Math.max(last, index.re);
  }, 1);
}

/**
 * The path of s = sinα from 0 outwards. It passes above the singularities, as high as the Bessel functions' growth
 * allows. Where probes and sources lie too near the floor for the integrand to decay, a Gaussian taper ends it: that
 * blurs the sources over much less than their distance from the probes.
 */
export function sommerfeldPath(ground: Ground, frequencyHz: number, scales: PathScales): PathNode[] {
  const k = wavenumber(frequencyHz);
  const lift = Math.min(0.3, 4 / (k * scales.longest));
  const decayed = Math.hypot(1, DECAY / (k * scales.lowest));
  const landing = Math.min(decayed, lastSingularity(ground, frequencyHz, k * scales.shortest)) + 2 * lift;
  const width = 8 / (k * scales.shortest);
  const end = Math.min(decayed, landing + 2 * TAPER_WIDTHS * width);
  const corners = [complex(0), complex(lift, lift), complex(landing - lift, lift), complex(landing)];
  const nodes: PathNode[] = [];
  const follow = (from: Complex, to: Complex, longestPanel: number, weightAt = (_: number): number => 1): void => {
    const span = sub(to, from);
    const panels = Math.ceil(Math.hypot(span.re, span.im) / longestPanel);
    for (let panel = 0; panel < panels; panel++) {
      for (const { x, weight } of PANEL) {
        const sine = add(from, scale(span, (panel + x) / panels));
        // √(1 − s²) = −j·√(s² − 1), the root that decays away from the floor.
        const root = sqrt(complex(sine.re ** 2 - sine.im ** 2 - 1, 2 * sine.re * sine.im));
        nodes.push({
          sine,
          cosine: complex(root.im, -root.re),
          step: scale(span, (weight * weightAt(sine.re)) / panels),
        });
      }
    }
  };
  for (let leg = 1; leg < corners.length; leg++) follow(corners[leg - 1], corners[leg], 3 * lift);
  if (end > landing) {
    const tapered = (s: number): number => taper((s - landing) / width - TAPER_WIDTHS);
    const first = Math.min(end, landing + 4 * lift);
    follow(complex(landing), complex(first), 4 * lift, tapered);
    if (end > first) follow(complex(first), complex(end), 16 / (k * scales.longest), tapered);
  }
  return nodes;
}
