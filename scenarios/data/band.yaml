description: >-
  ENL against frequency from 70 MHz to 2.6 GHz, with a cloud of dipoles. The step is 1° throughout.
frequency: [70 MHz, 150 MHz, 300 MHz, 600 MHz, 900 MHz, 1.5 GHz, 2.6 GHz]
vehicle: { box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0], wheelsZ: -0.4 m }
sources:
  - { type: dipole-cloud, box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0], count: 12, seed: 1 }
limits: { eqc: -48, external: -25 }
