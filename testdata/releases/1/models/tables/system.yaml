System:
  name: example
  spareNodes: 2
  nodes:
  - {name: n1}
  - {name: n2}
  - {name: n3}
  - {name: n4}
  - {name: n5}
  - {name: n6}
  - {name: n7}
  - {name: n8}
  - {name: n9}
  - {name: n10}
  - {name: n11}
  - {name: n12}
  - {name: n13}
  requirements:
  - {name: R1, text: Orders are stored}
  - {name: R2, text: A tenant's request is answered end to end}
  - {name: R3, text: Usage is billed}
  - {name: R4, text: Lookups are served}
  - {name: R5, text: Health is reported}
  - {name: R6, text: Logs are archived}
  instances:
  - name: CI1
    nodes: [n1, n2, n3, n4]
    components: 2
    criticality: 2
    coolDown: 300
    scalingStep: 1
    services:
    - name: SI1a
      realizes: [R1]
  - name: CI2
    nodes: [n8, n9, n10]
    components: 2
    criticality: 3
    coolDown: 300
    scalingStep: 1
    services:
    - name: SI2a
      dependsOn: [SI5a]
      realizes: [R2]
    - name: SI2b
      dependsOn: [SI5b]
      realizes: [R4]
  - name: CI3
    nodes: [n1, n2, n3, n4]
    criticality: 1
    services:
    - name: SI3a
      dependsOn: [SI2a]
      realizes: [R2]
    - name: SI3b
      realizes: [R6]
  - name: CI4
    nodes: [n5, n6, n7]
    criticality: 1
    services:
    - name: SI4a
      dependsOn: [SI5c]
      realizes: [R3, R5]
  - name: CI5
    nodes: [n3, n4, n5, n6, n7]
    components: 2
    criticality: 5
    services:
    - name: SI5a
      acceptableOutage: 30
      realizes: [R2]
    - name: SI5b
      acceptableOutage: 60
      realizes: [R4]
    - name: SI5c
      acceptableOutage: 60
      dependsOn: [SI9a]
      realizes: [R3]
    - name: SI5d
      acceptableOutage: 60
      realizes: [R5]
  - name: CI6
    nodes: [n10, n13]
    services:
    - name: SI6a
      realizes: [R6]
  - name: CI7
    nodes: [n11, n12, n13]
    components: 2
    criticality: 4
    services:
    - name: SI7a
      acceptableOutage: 20
      realizes: [R1]
    - name: SI7b
      acceptableOutage: 20
      realizes: [R6]
  - name: CI8
    nodes: [n11, n12, n13]
    criticality: 1
    services:
    - name: SI8a
      dependsOn: [SI7a]
      realizes: [R1]
  - name: CI9
    nodes: [n5, n6, n7]
    criticality: 2
    services:
    - name: SI9a
      realizes: [R3]
    - name: SI9b
      realizes: [R6]
TestSuite:
  objective: Check requirements R1 to R5 in production after the upgrade
  frameworks:
  - name: pytest
    options:
    - {kind: vm, time: 60}
    - {kind: container, time: 5}
  - name: titan
    options:
    - {kind: configManager, time: 20}
    - {kind: vm, time: 45}
