description: >-
  The same sedan over asphalt and over soil. Both references are full-wave solutions.
frequency: 600 MHz
vehicle: { box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0], wheelsZ: -0.4 m }
nearField: roadfield:sedan/near-absorber.csv.gz
references:
  free: roadfield:sedan/far-free.csv.gz
  asphalt: roadfield:sedan/far-asphalt.csv.gz
  soil: roadfield:sedan/far-soil.csv.gz
grounds: [asphalt, soil]
limits: { eqc: -30, external: -25 }
report: { item: "Wire-grid sedan with an inverted-F antenna on its front bumper" }
