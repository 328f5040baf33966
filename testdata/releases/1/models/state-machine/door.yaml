Machine:
  name: door
  initial: closed
  states: [closed, opening, open, jammed, broken]
  transitions:
    - {source: closed, target: opening, event: push}
    - {source: opening, target: open}
    - {source: closed, target: open, event: push}
    - {source: open, target: closed, event: pull}
    - {source: jammed, target: broken, event: kick}
    - {source: broken, target: jammed, event: mend}
