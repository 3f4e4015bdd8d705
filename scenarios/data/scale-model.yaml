description: >-
  The paper's 1:12 model with a patch on the rear deck: the gain over asphalt and soil. It is measured at 18 GHz for
  1.5 GHz. The patch is its two slots and its feed, with no body; the paper gives neither its size nor the range's.
frequency: 1.5 GHz
scale: 12
# At full scale: a sphere of 45 cm whose mast hides the last 22°.
range: { radius: 5.4 m, step: 2 deg, thetaMax: 158 deg }
vehicle: { box: [-2.25, 2.25, -0.9, 0.9, -0.5, 0.7], wheelsZ: -0.7 m }
grounds: [asphalt, soil]
sources:
  - { type: magnetic-dipole, position: [-1.83, 0, 0.3], moment: [0, 1, 0] }
  - { type: magnetic-dipole, position: [-1.77, 0, 0.3], moment: [0, 1, 0] }
  - { type: electric-dipole, position: [-1.79, 0, 0.3], moment: [0, 0, "0.002i"] }
assumed: [range, vehicle, sources]
methods: [zp, eqc]
limits: { eqc: -48, external: -30 }
paper: gain-change
