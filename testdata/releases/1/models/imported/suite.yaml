# A starter suite: one item for each workload and each call.
# `assumed` names the values that are guesses. To state one, correct it and take it off that list.
# Importing again keeps what you state, add and delete.

TestSuite:
  objective: Check every workload and every call of imported in production
  items:
    - {name: check api, paths: [[api]], duration: 60, assumed: [duration]}
    - {name: check cache, paths: [[cache]], duration: 60, assumed: [duration]}
    - {name: check db, paths: [[db]], duration: 60, assumed: [duration]}
    - {name: check mailer, paths: [[mailer]], duration: 60, assumed: [duration]}
    - {name: check web, paths: [[web]], duration: 60, assumed: [duration]}
    - {name: api to cache, paths: [[api, cache]], duration: 60, assumed: [duration]}
    - {name: api to db, paths: [[api, db]], duration: 60, assumed: [duration]}
    - {name: api to mailer, paths: [[api, mailer]], duration: 60, assumed: [duration]}
    - {name: web to api, paths: [[web, api]], duration: 60, assumed: [duration]}
