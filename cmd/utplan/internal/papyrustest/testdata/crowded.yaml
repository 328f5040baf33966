# Three instances in six zones: 216 cases in one block.
System:
  name: crowded
  nodes:
    - {name: n1, location: zone1}
    - {name: n2, location: zone2}
    - {name: n3, location: zone3}
    - {name: n4, location: zone4}
    - {name: n5, location: zone5}
    - {name: n6, location: zone6}
  instances:
    - {name: web, nodes: [n1, n2, n3, n4, n5, n6]}
    - {name: cart, nodes: [n1, n2, n3, n4, n5, n6]}
    - {name: db, nodes: [n1, n2, n3, n4, n5, n6]}
CallGraph:
  calls:
    - {from: web, to: cart, tolerance: 1}
    - {from: cart, to: db, tolerance: 1}
IsolationMatrix:
  rows:
    - {instance: web, risk: false, snapshot: 1, clone: 1, relocation: 1}
    - {instance: cart, risk: false, snapshot: 1, clone: 1, relocation: 1}
    - {instance: db, risk: false, snapshot: 1, clone: 1, relocation: 1}
TestSuite:
  items:
    - {name: order, paths: [[web, cart, db]], coverage: allPaths}
