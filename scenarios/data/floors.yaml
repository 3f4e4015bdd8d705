description: >-
  One vehicle measured over absorber, metal and asphalt, and predicted for asphalt. Over a reflecting floor a low source
  is hard to tell from its image, so a prediction for another ground is the weakest.
frequency: 300 MHz
vehicle: { box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0], wheelsZ: -0.4 m }
floor: [absorber, pec, asphalt]
grounds: [asphalt]
sources:
  - { type: dipole-cloud, box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0], count: 12, seed: 1 }
methods: [eqc]
limits: { eqc: -20, external: -20 }
