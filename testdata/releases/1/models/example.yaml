# yaml-language-server: $schema=../metamodels/input.schema.json
# The nine instances of section VI of the paper that docs/planning.md cites. The call paths, the isolation times, the
# number of services and the environments of CI1, CI3 and CI5 are the paper's. The rest is made up so that all four
# test methods occur. The folder example/ holds the same model as XMI.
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
        - {name: SI1a, realizes: [R1]}
    - name: CI2
      nodes: [n8, n9, n10]
      components: 2
      criticality: 3
      coolDown: 300
      scalingStep: 1
      services:
        - {name: SI2a, dependsOn: [SI5a], realizes: [R2]}
        - {name: SI2b, dependsOn: [SI5b], realizes: [R4]}
    - name: CI3
      nodes: [n1, n2, n3, n4]
      criticality: 1
      services:
        - {name: SI3a, dependsOn: [SI2a], realizes: [R2]}
        - {name: SI3b, realizes: [R6]}
    - name: CI4
      nodes: [n5, n6, n7]
      criticality: 1
      services:
        - {name: SI4a, dependsOn: [SI5c], realizes: [R3, R5]}
    - name: CI5
      nodes: [n3, n4, n5, n6, n7]
      components: 2
      criticality: 5
      services:
        - {name: SI5a, acceptableOutage: 30, realizes: [R2]}
        - {name: SI5b, acceptableOutage: 60, realizes: [R4]}
        - {name: SI5c, acceptableOutage: 60, dependsOn: [SI9a], realizes: [R3]}
        - {name: SI5d, acceptableOutage: 60, realizes: [R5]}
    - name: CI6
      nodes: [n10, n13]
      services:
        - {name: SI6a, realizes: [R6]}
    - name: CI7
      nodes: [n11, n12, n13]
      components: 2
      criticality: 4
      services:
        - {name: SI7a, acceptableOutage: 20, realizes: [R1]}
        - {name: SI7b, acceptableOutage: 20, realizes: [R6]}
    - name: CI8
      nodes: [n11, n12, n13]
      criticality: 1
      services:
        - {name: SI8a, dependsOn: [SI7a], realizes: [R1]}
    - name: CI9
      nodes: [n5, n6, n7]
      criticality: 2
      services:
        - {name: SI9a, realizes: [R3]}
        - {name: SI9b, realizes: [R6]}

CallGraph:
  calls:
    - {from: CI3, to: CI2, tolerance: 1}
    - {from: CI2, to: CI5, tolerance: 2}
    - {from: CI4, to: CI5, tolerance: 4}
    - {from: CI5, to: CI9, tolerance: 0.5}
    - {from: CI8, to: CI7, tolerance: 2}

IsolationMatrix:
  rows:
    - {instance: CI1, risk: true, snapshot: 0.3, clone: 1, relocation: 0.001}
    - {instance: CI2, risk: true, snapshot: 0.7, clone: 1.2, relocation: 0.01}
    - {instance: CI3, risk: false, snapshot: 0.4, clone: 1.3, relocation: 0.03}
    - {instance: CI4, risk: false, snapshot: 10, clone: 10, relocation: 5}
    - {instance: CI5, risk: true, snapshot: 5, clone: 5, relocation: 3}
    - {instance: CI6, risk: false, snapshot: 10, clone: 9, relocation: 13}
    - {instance: CI7, risk: true, snapshot: 4, clone: 5, relocation: 3}
    - {instance: CI8, risk: false, snapshot: 1, clone: 1, relocation: 1}
    - {instance: CI9, risk: true, snapshot: 0.1, clone: 0.1, relocation: 0.1}

TestSuite:
  objective: Check requirements R1 to R5 in production after the upgrade
  frameworks:
    - name: pytest
      options: [{kind: vm, time: 60}, {kind: container, time: 5}]
    - name: titan
      options: [{kind: configManager, time: 20}, {kind: vm, time: 45}]
  items:
    - {name: TC1, paths: [[CI8, CI7], [CI1]], duration: 30, framework: pytest, verifies: [R1]}
    - {name: TC2, paths: [[CI3, CI2, CI5]], duration: 45, framework: titan, after: [TC4], verifies: [R2]}
    - {name: TC3, paths: [[CI4, CI5, CI9]], duration: 60, framework: titan, verifies: [R3]}
    - {name: TC4, paths: [[CI2, CI5]], duration: 20, framework: pytest, after: [TC5], verifies: [R4]}
    - {name: TC5, paths: [[CI4], [CI5]], duration: 10, framework: pytest, verifies: [R5]}
