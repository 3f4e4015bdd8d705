description: >-
  The paper's low arch, 70 to 400 MHz, with a cloud of dipoles. The paper gives no geometry for this arch, so it is
  assumed: the high arch's radius and reach, with a step of 2°.
frequency: [70 MHz, 100 MHz, 200 MHz, 400 MHz]
range: low-arch
vehicle: { box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0], wheelsZ: -0.4 m }
sources:
  - { type: dipole-cloud, box: [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0], count: 12, seed: 1 }
limits: { eqc: -48, external: -25 }
