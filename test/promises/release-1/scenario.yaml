frequency: 100 MHz
range: { radius: 4 m, step: 10 deg, thetaMax: 110 deg }
vehicle: { box: [-1, 1, -0.5, 0.5, -0.2, 0.8], wheelsZ: -0.4 m }
floor: absorber
grounds: [asphalt, { permittivity: 2.25, conductivity: 0.16 }]
sources:
  - { type: electric-dipole, position: [0.8, 0.3, 0.05], moment: [0, 0, "1+0.5i"] }
  - { type: magnetic-dipole, position: [-0.5, 0, 0.6], moment: [0, 120, 0] }
impairments: { noise: -60 }
methods: [zp, imf, eqc]
limits: { eqc: -30 }
budget: { trials: 3 }
report: { title: Bumper antenna, customer: Example Motors }
