# Who calls whom, and for how many seconds the caller can do without an answer.
# `assumed` names the values that are guesses. To state one, correct it and take it off that list.
# Importing again keeps what you state, add and delete.

CallGraph:
  calls:
    - {from: api, to: cache, tolerance: 3, assumed: [tolerance], source: [env CACHE_HOST (tickets.yaml), arguments of container api (tickets.yaml)]}
    - {from: api, to: db, tolerance: 5, source: [env DB_URL (tickets.yaml)]}
    - {from: api, to: mailer, tolerance: 3, assumed: [tolerance], source: [ingress of NetworkPolicy mailer (tickets.yaml)]}
    - {from: web, to: api, tolerance: 3, assumed: [tolerance], source: [default.conf of ConfigMap web (tickets.yaml)]}
