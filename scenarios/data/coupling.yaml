description: >-
  A small generated car of sheet metal, solved here, with and without the correction for coupling. The reference and
  the correction share a solver and a shape, which is the best case.
frequency: 150 MHz
fullWave:
  car: &car { length: 3 m, width: 1.5 m, height: 1.4 m, clearance: 0.3 m }
  antenna: { position: [0, 0, 1.4] }
vehicle:
  body: { car: *car }
grounds: [asphalt]
limits: { eqc: -25, eqc+body: -35, external: -25 }
