description: >-
  One tilted dipole, off centre in the box of a car. It radiates both polarisations, and has no symmetry that could
  hide a slip of convention.
frequency: 300 MHz
vehicle: { box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0], wheelsZ: -0.4 m }
grounds: [asphalt]
sources:
  - { type: electric-dipole, position: [0.8, 0.4, 0.3], moment: [0.6, "0.3i", 1] }
limits: { eqc: -55, external: -30 }
