description: >-
  Twelve seeded random dipoles that fill the car. Every part of the box radiates, in every polarisation.
frequency: 600 MHz
vehicle: { box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0], wheelsZ: -0.4 m }
grounds: [asphalt, soil, pec]
sources:
  - { type: dipole-cloud, box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0], count: 12, seed: 1 }
limits: { eqc: -55, external: -30 }
