# Names that mean something to XML, to XMI links or to the bodies of a plan.
System:
  name: 'a "shop" & <co> #1'
  spareNodes: 1
  nodes:
    - {name: 'n 1', location: 'eu: west, {a}'}
    - {name: 'n#2', location: 'eu: west, {a}'}
    - {name: 'узел', location: ' padded '}
    - {name: '/n4', location: ' padded '}
  requirements:
    - {name: 'R#1: <ok>', text: "Two lines,\n]]> & a \"quote\""}
  instances:
    - name: 'web: {front}, "end"'
      nodes: ['n 1', 'n#2', 'узел']
      services: [{name: 's 1', acceptableOutage: 100, realizes: ['R#1: <ok>']}]
    - name: '支付 服务'
      nodes: ['n 1', 'n#2', 'узел', '/n4']
    - name: '支付#服务'
      nodes: ['/n4']
    - name: "it's a\\b & <c>\tunder"
      nodes: ['n 1', '/n4']
    - name: 'none'
      nodes: ['n 1']
CallGraph:
  calls:
    - {from: 'web: {front}, "end"', to: '支付 服务', tolerance: 5}
    - {from: '支付 服务', to: '支付#服务', tolerance: 5}
IsolationMatrix:
  rows:
    - {instance: 'web: {front}, "end"', risk: true, snapshot: 1, clone: 1, relocation: 1}
    - {instance: '支付 服务', risk: true, snapshot: 1, clone: 1, relocation: 1}
    - {instance: '支付#服务', risk: false, snapshot: 1, clone: 1, relocation: 1}
    - {instance: "it's a\\b & <c>\tunder", risk: true, snapshot: 1, clone: 1, relocation: 0.0000001}
    - {instance: 'none', risk: false, snapshot: 1, clone: 1, relocation: 1}
TestSuite:
  objective: '«All» & <more>'
  frameworks:
    - {name: 'py test: {3}', options: [{kind: vm, time: 60}]}
  items:
    - name: 'smoke, "quick": #1'
      paths: [['web: {front}, "end"', '支付 服务', '支付#服务'], ['支付 服务']]
      framework: 'py test: {3}'
      verifies: ['R#1: <ok>']
    - {name: 'smoke-2', paths: [["it's a\\b & <c>\tunder"]], width: 2}
    - {name: "اختبار 🙂\nrun", paths: [['none']], after: ['smoke-2']}
