# Whether a test can disturb a workload, and the seconds that it takes to isolate it.
# `assumed` names the values that are guesses. To state one, correct it and take it off that list.
# Importing again keeps what you state, add and delete.

IsolationMatrix:
  rows:
    - {instance: api, risk: true, snapshot: 2, clone: 60, relocation: 2, assumed: [risk, snapshot, clone, relocation]}
    - {instance: cache, risk: false, snapshot: 2, clone: 60, relocation: 2, assumed: [snapshot, clone, relocation]}
    - {instance: db, risk: true, snapshot: 8, clone: 90, relocation: 1}
    - {instance: mailer, risk: true, snapshot: 2, clone: 60, relocation: 2, assumed: [risk, snapshot, clone, relocation]}
    - {instance: web, risk: true, snapshot: 2, clone: 60, relocation: 2, assumed: [risk, snapshot, clone, relocation]}
