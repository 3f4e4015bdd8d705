scenario: scenario.yaml
vary:
  frequency: [100 MHz, 110 MHz, 120 MHz, 130 MHz]
