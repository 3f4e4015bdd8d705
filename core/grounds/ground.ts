/** A homogeneous material at one frequency. */
export interface Medium {
  /** ε_r. */
  readonly permittivity: number;
  /** σ in S/m. */
  readonly conductivity: number;
  /** μ_r. */
  readonly permeability: number;
}

export interface Layer extends Medium {
  readonly thicknessM: number;
}

/** A flat ground at one frequency: any layers, top first, on a half-space or on metal. */
export interface Ground {
  readonly name: string;
  readonly layers: readonly Layer[];
  readonly base: Medium | 'pec';
}

/** A listed material's name, `EPS_R,SIGMA`, or the constants themselves. */
export type MaterialSpec =
  | string
  | {
      readonly name?: string;
      readonly permittivity: number;
      /** In S/m. Default 0. */
      readonly conductivity?: number;
      /** Default 1. */
      readonly permeability?: number;
    };

/** A ground as users give it, for any frequency. As text, layers are written `asphalt:5cm/soil`. */
export type GroundSpec =
  | MaterialSpec
  | {
      readonly name?: string;
      /** Top first; each `thickness` in metres. */
      readonly layers: readonly { readonly material: MaterialSpec; readonly thickness: number }[];
      readonly base: MaterialSpec;
    };

/** The ground of a 1:`scale` model, measured at `scale` times the frequency: thinner layers, higher conductivity. */
export function scaleGround(ground: Ground, scale: number): Ground {
  const scaled = <T extends Medium>(medium: T): T => ({ ...medium, conductivity: medium.conductivity * scale });
  return {
    name: ground.name,
    layers: ground.layers.map((layer) => ({ ...scaled(layer), thicknessM: layer.thicknessM / scale })),
    base: ground.base === 'pec' ? 'pec' : scaled(ground.base),
  };
}

/** The floor that reflects nothing. */
export const ABSORBER = 'absorber';
