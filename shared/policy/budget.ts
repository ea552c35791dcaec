/** A search gave up. Callers must show this as "undecided", never as "nothing found". */
export class Undecided extends Error {}

export interface Budget {
  steps: number;
}

/** Steps, not seconds, so that equal input gives an equal answer on any machine. */
export function newBudget(steps = 2_000_000): Budget {
  return { steps };
}

export function spend(budget: Budget, steps: number): void {
  budget.steps -= steps;
  if (budget.steps < 0) throw new Undecided("the search budget is spent");
}
