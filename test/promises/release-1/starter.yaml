# yaml-language-server: $schema=./roadfield.schema.json
# Run it with: roadfield validate THIS_FILE
# Only frequency and sources are required. Quantities take units; a bare number is SI, or degrees for an angle.
# x points to the vehicle's nose and z up, from the centre of the range.
formatVersion: 1

frequency: 600 MHz # or a list, or { from: 200 MHz, to: 600 MHz, count: 5 }

range: # or one of the paper's arches: low-arch, high-arch
  radius: 4 m
  step: 1 deg
  thetaMax: 110 deg # how far down the probes reach

vehicle:
  box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0] # x0, x1, y0, y1, z0, z1, round every radiating part
  wheelsZ: -0.4 m # the floor and every ground lie here

# What the vehicle is measured over: absorber, or any ground.
floor: absorber

# What the pattern is predicted for: a material, its constants, or layers such as "asphalt:5cm/soil".
grounds: [asphalt, { permittivity: 2.25, conductivity: 0.16 }]

# Also: wire-dipole, monopole, huygens, array, dipole-cloud, spherical-waves, nec-currents.
sources:
  - { type: electric-dipole, position: [2.2, 0.3, 0.05], moment: [0, 0, "1+0.5i"] } # A·m
  - { type: magnetic-dipole, position: [-1.1, 0, 1.0], moment: [0, 120, 0] } # V·m

# Zero padding, iterative modal filtering, equivalent currents.
methods: [zp, imf, eqc]

# The highest ENL in dB that passes. A method with no limit is shown but not judged.
# external is for a program that is given with --external.
limits: { eqc: -40, external: -30 }

# The range as it is built. All of this is off by default.
# probe: { beamwidth: 100 deg, crossPolar: -30 dB }
# arch: { sides: 2, spacing: 5 deg, oversampling: 5 }
# impairments: { noise: -60 dB, gainMismatch: 0.1 dB, phaseMismatch: 1 deg }
# budget: { trials: 100, permittivity: 10 % }

report:
  title: Bumper and roof antennas
  # laboratory: Your laboratory
  # customer: Your customer
  # paper: Letter
