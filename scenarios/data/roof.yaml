description: >-
  A quarter-wave monopole at the rear of the roof. Dipoles along the roof's edges stand for what they scatter.
frequency: 433 MHz
vehicle: { box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.2], wheelsZ: -0.4 m }
grounds: [asphalt, soil]
sources:
  - { type: monopole, position: [-0.9, 0, 1.0], length: 17 cm, current: 0.02 }
  - { type: magnetic-dipole, position: [-1.2, 0, 1.0], moment: [0, "0.2i", 0] }
  - { type: magnetic-dipole, position: [-0.9, 0.7, 1.0], moment: [0.1, 0, 0] }
  - { type: magnetic-dipole, position: [-0.9, -0.7, 1.0], moment: [-0.1, 0, 0] }
  - { type: magnetic-dipole, position: [0.6, 0, 1.0], moment: [0, -0.06, 0] }
limits: { eqc: -55, external: -30 }
