description: >-
  The paper's high arch, 0.4 to 6 GHz, with a cloud of dipoles; it takes minutes. The paper gives a step of 1° at
  600 MHz. That carries a car up to about 3 GHz, so a step of 0.5° is assumed.
frequency: [400 MHz, 1.5 GHz, 3.5 GHz, 6 GHz]
range: high-arch
vehicle: { box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0], wheelsZ: -0.4 m }
sources:
  - { type: dipole-cloud, box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0], count: 12, seed: 1 }
methods: [zp, eqc]
limits: { eqc: -40, external: -25 }
