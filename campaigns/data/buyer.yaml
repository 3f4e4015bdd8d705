name: Arch reach and vehicle height
description: >-
  How far down must the arch reach, and how high must the car stand, for an ENL of −40 dB from 70 MHz to 2.6 GHz?
  range.thetaMax is the reach. vehicle.lift is the height of the wheels from the centre of a 4 m arch; the paper's
  range has 110° and −0.4 m. The car is 4.5 m long and filled with twelve random dipoles. The receiver's noise is
  assumed to be 60 dB under the peak, and the range is otherwise ideal.
scenario:
  name: car
  # The wheels are at z = 0 here, so that the lift is their height.
  vehicle: { box: [-2.25, 2.25, -0.9, 0.9, 0.2, 1.4], wheelsZ: 0 }
  sources:
    - { type: dipole-cloud, box: [-2.25, 2.25, -0.9, 0.9, 0.2, 1.4], count: 12, seed: 1 }
  impairments: { noise: -60 dB }
  grounds: [asphalt]
  methods: [eqc]
  # The hull that the top of the band needs, for all of it: a box gains a little lower down, at many times the cost.
  settings: { eqc: { hull: cylinder } }
  limits: { eqc: -40 dB }
vary:
  range.thetaMax: [100 deg, 110 deg, 120 deg, 130 deg]
  vehicle.lift: [-1.2 m, -0.4 m, 0.4 m]
  frequency: [70 MHz, 300 MHz, 900 MHz, 2.6 GHz]
