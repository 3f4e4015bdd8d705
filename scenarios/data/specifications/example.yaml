# What a vehicle maker might ask. The limits are examples, and come from no standard.
#   roadfield transform near.csv --input-power 2.5mW --wheels-z=-0.4 --spec THIS.yaml --bands cellular-low --report out
# θ runs from the zenith, so 90 is the horizon. A figure with neither min nor max is reported and not graded.
name: Example limits for cellular, V2X and GNSS
ground: asphalt # for every limit that names none; "free" is free space, and a list grades over each
bands:
  - name: cellular-low
    frequency: [617 MHz, 960 MHz]
    # ports: [main, diversity]   # default: every port that was measured in the band
    limits:
      - { figure: efficiency, ground: free, min: 40 % }
      - { figure: average-gain, theta: [60, 90], min: -5 dBi }
      - { figure: ripple, theta: [60, 90], max: 10 dB }

  - name: cellular-high
    frequency: [[1428 MHz, 1511 MHz], [1710 MHz, 2170 MHz], [2300 MHz, 2690 MHz], [3300 MHz, 5000 MHz]]
    limits:
      - { figure: efficiency, ground: free, min: 45 % }
      - { figure: average-gain, theta: [60, 90], min: -3 dBi }
      - { figure: ripple, theta: [60, 90], max: 12 dB }

  - name: cellular-diversity
    frequency: [[617 MHz, 960 MHz], [1710 MHz, 2690 MHz]]
    limits:
      - { figure: correlation, max: 0.5 }
      - { figure: mean-effective-gain, arrival: outdoor, min: -8 dBi }
      - { figure: best-coverage, theta: [60, 85], share: 90 %, min: -6 dBi }

  - name: v2x
    frequency: [5855 MHz, 5925 MHz]
    ground: free # over a road the field vanishes at the horizon, and there is none under it
    limits:
      - { figure: efficiency, min: 40 % }
      - { figure: average-gain, theta: [89, 91], min: -2 dBi }
      - { figure: average-gain, theta: [84, 90], min: -1 dBi }
      - { figure: average-gain, theta: [90, 96], min: -4 dBi }

  - name: gnss
    frequency: [[1164 MHz, 1270 MHz], [1559 MHz, 1606 MHz]]
    limits:
      - { figure: average-gain, polarisation: rhcp, at: [0, 10, 20, 30], min: 1 dBi }
      - { figure: average-gain, polarisation: rhcp, at: [40, 50, 60], min: -2 dBi }
      - { figure: average-gain, polarisation: rhcp, at: [70, 80], min: -8 dBi }
      - { figure: axial-ratio, at: [0, 10, 20, 30], max: 3 dB }
      - { figure: axial-ratio, at: [40, 50, 60, 70, 80] }
