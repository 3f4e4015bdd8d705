description: >-
  A sheet-metal saloon with a bumper antenna at 220 MHz, over asphalt: image theory beside the correction for coupling.
  The tables come from another solver and mesh, and the correction has only a coarse STL of the bare body.
frequency: 220 MHz
vehicle:
  box: [-2.3, 2.3, -0.91, 0.91, -0.23, 1.34]
  wheelsZ: -0.4 m
  body: roadfield:saloon/body.stl.gz
nearField: roadfield:saloon/near-absorber.csv.gz
references:
  free: roadfield:saloon/far-free.csv.gz
  asphalt: roadfield:saloon/far-asphalt.csv.gz
grounds: [asphalt]
methods: [eqc, eqc+body]
limits: { eqc: -27, eqc+body: -47, external: -27 }
report: { item: "Sheet-metal saloon with a strip antenna on its front bumper" }
