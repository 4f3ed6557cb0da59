"""A program: for each line that `oracles.CpSat` sends, it prints solutions and the optimum."""

import json
import sys

from ortools.sat.python import cp_model


class Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, variables, most):
        super().__init__()
        self.found, self._variables, self._most = [], variables, most

    def on_solution_callback(self):
        self.found.append([self.value(x) for x in self._variables])
        if len(self.found) > self._most:
            self.stop_search()


def solve(domains, tables, terms, maximise, most):
    model = cp_model.CpModel()

    def variable(values):
        return model.new_int_var_from_domain(cp_model.Domain.from_values(values), "")

    variables, results = list(map(variable, domains)), []
    for scope, rows in tables + terms:
        if not rows:
            return [], None
        results.append(variable([row[-1] for row in rows]))
        model.add_allowed_assignments([*(variables[x] for x in scope), results[-1]], rows)
    if terms:
        (model.maximize if maximise else model.minimize)(sum(results[len(tables) :]))
    solver, collector = cp_model.CpSolver(), Collector(variables, sys.maxsize if terms else most)
    solver.parameters.num_workers = 1
    solver.parameters.enumerate_all_solutions = not terms
    status = solver.solve(model, collector)
    assert status in (cp_model.OPTIMAL, cp_model.INFEASIBLE) or len(collector.found) > most, status
    optimum = round(solver.objective_value) if terms and collector.found else None
    return collector.found, optimum


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(solve(**json.loads(line))), flush=True)
