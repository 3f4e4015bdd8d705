description: >-
  The paper's experiment on a full-wave sedan at 600 MHz. An inverted-F antenna on the front bumper is measured in free
  space down to 110°, and the pattern predicted over asphalt is graded against a solution with the car on asphalt.
frequency: 600 MHz
vehicle: { box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0], wheelsZ: -0.4 m }
# The table is on the paper's sphere: 4 m, every 1°, down to 110°. A range key with a coarser step or a smaller
# thetaMax uses part of it. A path that starts with roadfield: is in the package's own data.
nearField: roadfield:sedan/near-absorber.csv.gz
references:
  free: roadfield:sedan/far-free.csv.gz
  asphalt: roadfield:sedan/far-asphalt.csv.gz
grounds: [asphalt]
methods: [zp, imf, eqc]
limits: { zp: -28, imf: -29.5, eqc: -32, external: -28 }
paper: table
report: { item: "Wire-grid sedan with an inverted-F antenna on its front bumper" }
