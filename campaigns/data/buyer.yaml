name: Arch reach and vehicle height
description: >-
  How far down must the arch reach, and how high must the car stand, for an ENL of −40 dB across the band?
scenario: cloud
vary:
  range.thetaMax: [95 deg, 100 deg, 110 deg, 120 deg]
  vehicle.lift: [-1.2 m, 0 m]
  frequency: [100 MHz, 600 MHz]
