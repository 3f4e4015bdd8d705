description: >-
  A range as it might be built, with an uncertainty budget; it takes a minute or two. Every figure of the arch, the
  probes and their faults is an assumption, typical of its kind:
  replace each with the one on your data sheet. The error bars cannot see that the vehicle stands off centre, which
  turns the phase, so here they hold less often than they should.
frequency: 600 MHz
vehicle: { box: [-2.3, 2.3, -0.95, 0.95, -0.25, 1.05], wheelsZ: -0.4 m }
grounds: [asphalt]
sources:
  - { type: dipole-cloud, box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0], count: 12, seed: 1 }
arch: { sides: 2, spacing: 5 deg, oversampling: 2, turntableStep: 2.5 deg }
probe: { beamwidth: 100 deg, crossPolar: -30 dB }
# Each spread is one standard deviation.
impairments:
  noise: -60 dB
  gainMismatch: 0.1 dB
  phaseMismatch: 1 deg
  probePosition: 1 mm
  probeRadius: 1 mm
  turntableAngle: 0.03 deg
  vehicleOffset: 1 cm
  rideHeight: 5 mm
  gainDrift: 0.05 dB
  phaseDrift: 1 deg
  absorberReflectivity: -35 dB
  probePattern: 0.1 dB
  probePolarisation: -45 dB
  probeAlignment: 0.2 deg
  vehicleTilt: 0.05 deg
  nonlinearity: 0.02 dB
  cablePhase: 0.5 deg
  leakage: -70 dB
  gainJitter: 0.01 dB
  phaseJitter: 0.1 deg
budget:
  trials: 60
  permittivity: 10 %
  conductivity: 2 mS/m
  entered:
    gainStandard: 0.2 dB
    normalisation: 0.05 dB
    mismatch: 0.05 dB
    multipleReflections: { level: -50 dB }
assumed: [arch, probe, impairments, budget]
limits: { eqc: -25, external: -25 }
