"""judge.py TOOLS_DIR LIST: asks check_plan.py about each [scenario, plan] pair in the JSON file LIST."""

import json
import sys

sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
from check_plan import Check  # noqa: E402
from scenario import Scenario  # noqa: E402

with open(sys.argv[2], encoding="utf-8") as file:
    checks = [Check(Scenario(scenario), plan) for scenario, plan in json.load(file)]
json.dump([{"faults": check.faults, "totals": check.totals} for check in checks], sys.stdout)
