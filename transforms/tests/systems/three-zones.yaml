# Four instances in three zones of two nodes. Nothing is risky.
System:
  nodes:
    - {name: a1, location: a}
    - {name: a2, location: a}
    - {name: b1, location: b}
    - {name: b2, location: b}
    - {name: c1, location: c}
    - {name: c2, location: c}
  instances:
    - {name: web, nodes: [a1, a2, b1, b2, c1, c2]}
    - {name: batch, nodes: [a1, a2, b1, b2, c1, c2]}
    - {name: api, nodes: [a1, a2, b1, b2, c1, c2]}
    - {name: db, nodes: [a1, a2, b1, b2, c1, c2]}
CallGraph:
  calls:
    - {from: web, to: api, tolerance: 2}
    - {from: batch, to: api, tolerance: 2}
    - {from: api, to: db, tolerance: 2}
IsolationMatrix:
  rows:
    - {instance: web, risk: false, snapshot: 1, clone: 3, relocation: 1}
    - {instance: batch, risk: false, snapshot: 1, clone: 3, relocation: 1}
    - {instance: api, risk: false, snapshot: 1, clone: 3, relocation: 1}
    - {instance: db, risk: false, snapshot: 1, clone: 3, relocation: 1}
