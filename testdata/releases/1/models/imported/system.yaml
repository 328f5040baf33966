# The nodes and the workloads. Times are in seconds.
# `assumed` names the values that are guesses. To state one, correct it and take it off that list.
# Importing again keeps what you state, add and delete.

System:
  name: imported
  spareNodes: 0
  assumed: [spareNodes]
  nodes:
    - {name: east-1, location: east}
    - {name: east-2, location: east}
    - {name: east-store, location: east}
    - {name: west-1, location: west}
    - {name: west-2, location: west}
    - {name: west-store, location: west}
  instances:
    - name: api
      nodes: [east-1, east-2, west-1, west-2]
      components: 2
      coolDown: 600
      scalingStep: 1
      services:
        - {name: api, acceptableOutage: 0, assumed: [acceptableOutage]}
    - name: cache
      nodes: [east-1, east-2, west-1, west-2]
      components: 1
      services:
        - {name: cache, acceptableOutage: 0, assumed: [acceptableOutage]}
    - name: db
      nodes: [east-store, west-store]
      components: 1
      criticality: 5
      clientTolerance: 5
      services:
        - {name: db, acceptableOutage: 120}
    - name: mailer
      nodes: [east-1, east-2, west-1, west-2]
      components: 1
      services:
        - {name: mailer, acceptableOutage: 0, assumed: [acceptableOutage]}
    - name: web
      nodes: [east-1, east-2, west-1, west-2]
      components: 2
      clientTolerance: 3
      assumed: [clientTolerance]
      services:
        - {name: web, acceptableOutage: 0, assumed: [acceptableOutage]}
