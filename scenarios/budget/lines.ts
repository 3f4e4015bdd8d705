// The eighteen terms of Newell's budget for near-field ranges (1988), in his order, and the two that a ground adds.
import type { ImpairmentKey } from '../../emulator/impairments/impairments.ts';

export const LINE_NAMES = {
  probePattern: 'Probe relative pattern',
  probePolarisation: 'Probe polarisation ratio',
  gainStandard: 'Gain standard',
  probeAlignment: 'Probe alignment',
  normalisation: 'Normalisation constant',
  mismatch: 'Impedance mismatch',
  vehicleAlignment: 'Alignment of the antenna under test',
  aliasing: 'Data point spacing (aliasing)',
  truncation: 'Measurement area truncation',
  probePosition: 'Probe transverse position',
  probeRadius: 'Probe radial position',
  multipleReflections: 'Multiple reflections, probe to antenna',
  nonlinearity: 'Receiver amplitude non-linearity',
  systemPhase: 'System phase error',
  dynamicRange: 'Receiver dynamic range',
  roomScattering: 'Room scattering',
  leakage: 'Leakage and crosstalk',
  randomErrors: 'Random errors in amplitude and phase',
  coupling: 'Coupling between ground and body',
  groundMaterial: "The ground's material",
} as const;

export type LineKey = keyof typeof LINE_NAMES;
export const LINE_KEYS = Object.keys(LINE_NAMES) as LineKey[];

export const LINE_OF: Readonly<Record<ImpairmentKey, LineKey>> = {
  probePattern: 'probePattern',
  probePolarisation: 'probePolarisation',
  probeAlignment: 'probeAlignment',
  vehicleOffset: 'vehicleAlignment',
  vehicleTilt: 'vehicleAlignment',
  rideHeight: 'vehicleAlignment',
  turntableZero: 'vehicleAlignment',
  probePosition: 'probePosition',
  turntableAngle: 'probePosition',
  probeRadius: 'probeRadius',
  rangeRadius: 'probeRadius',
  nonlinearity: 'nonlinearity',
  phaseMismatch: 'systemPhase',
  phaseDrift: 'systemPhase',
  cablePhase: 'systemPhase',
  noise: 'dynamicRange',
  absorberReflectivity: 'roomScattering',
  leakage: 'leakage',
  gainMismatch: 'randomErrors',
  gainDrift: 'randomErrors',
  gainJitter: 'randomErrors',
  phaseJitter: 'randomErrors',
  deadProbes: 'randomErrors',
};
