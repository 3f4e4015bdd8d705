description: >-
  An inverted-F antenna on the front bumper, as three dipoles. It is low and far from the centre, which is the hardest
  place for a truncated scan.
frequency: 600 MHz
vehicle: { box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0], wheelsZ: -0.4 m }
grounds: [asphalt, soil]
sources:
  # The arm, the feed, and the loop that the feed makes with the shorting pin.
  - { type: electric-dipole, position: [2.24, 0.3, 0.08], moment: [0, 0, 0.01] }
  - { type: electric-dipole, position: [2.22, 0.3, 0.03], moment: [0.006, 0, 0] }
  - { type: magnetic-dipole, position: [2.22, 0.3, 0.02], moment: [0, "2i", 0] }
limits: { eqc: -55, external: -30 }
