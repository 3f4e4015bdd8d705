description: >-
  A range of unknown gain, calibrated with a reference dipole over absorber and over metal. A quarter of that dipole's power
  leaves under the scan.
frequency: 200 MHz
range: { radius: 4 m, step: 3 deg, thetaMax: 110 deg }
vehicle: { box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.2], wheelsZ: -0.4 m }
floor: [absorber, pec]
grounds: [pec]
sources:
  - { type: electric-dipole, position: [-0.9, 0, 1.1], moment: [0.3, 0, 1] }
impairments: { noise: -70 dB }
calibration:
  efficiency: -2 dB
  rangeGain: -37 dB
  reference: { efficiency: -0.4 dB }
  limit: 0.05 dB
methods: [eqc]
limits: { eqc: -40, external: -20 }
