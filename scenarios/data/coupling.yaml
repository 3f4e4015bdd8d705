description: >-
  A small full-wave car, with and without the correction for coupling; it needs nec2c. The body that corrects it is the
  reference's own grid without the antenna, which is the best case.
frequency: 150 MHz
fullWave:
  car: &car { length: 3 m, width: 1.5 m, height: 1.4 m, clearance: 0.3 m }
  antenna: { position: [0, 0, 1.4] }
vehicle:
  body: { car: *car }
grounds: [asphalt]
limits: { eqc: -25, eqc+body: -35, external: -25 }
