import type { Choices, Place } from "../../shared/analyzer/check/template.js";
import { LIMITS, Refusal } from "../limits.js";
import { asText, sizeOf, type Value } from "./value.js";

/** Handling this many characters of a value counts as one step. */
const SIZE_PER_STEP = 16;

/** A result, and how the undecided conditions came out on the way to it. */
export interface Branch<Result> {
  when: Choices;
  result: Result;
}

/**
 * The evaluation of one template: its limits, and its undecided conditions. An evaluator never holds two values at
 * once. It asks `choose`, and `branches` runs it again for each other answer.
 */
export class Evaluation {
  #choices = new Map<string, boolean>();
  #firstAsked: string[] = [];
  #asked = new Map<string, boolean>();
  #steps = 0;
  #stepsAtStart = 0;
  #depth = 0;

  /** The whole template's steps are used up. */
  get isSpent(): boolean {
    return this.#steps > LIMITS.stepsPerTemplate;
  }

  branches<Result>(given: Choices, at: Place, evaluate: () => Result): Branch<Result>[] {
    const branches: Branch<Result>[] = [];
    const pending = [given];
    this.#stepsAtStart = this.#steps;
    for (let start = pending.pop(); start; start = pending.pop()) {
      this.spend(1 + start.size, at);
      this.#choices = new Map(start);
      this.#firstAsked = [];
      branches.push({ result: evaluate(), when: this.#choices });
      if (branches.length + pending.length + this.#firstAsked.length > LIMITS.branches) {
        throw new Refusal(`its undecided conditions give more than the limit of ${LIMITS.branches} cases`, at);
      }
      const before = new Map(start);
      for (const condition of this.#firstAsked) {
        pending.push(new Map(before).set(condition, false));
        before.set(condition, true);
      }
    }
    return branches;
  }

  choose(condition: string): boolean {
    if (!this.#choices.has(condition)) this.#firstAsked.push(condition);
    const answer = this.#choices.get(condition) ?? true;
    this.#choices.set(condition, answer);
    this.#asked.set(condition, answer);
    return answer;
  }

  isTrue(condition: Value): boolean {
    if (condition.kind === "unknown") return this.choose(condition.hole.token) !== (condition.negated ?? false);
    if (condition.kind === "null") return false;
    const { text, holes } = asText(condition);
    return holes.length > 0 ? this.choose(text) : /^(true|1)$/i.test(text);
  }

  /** Works a value out once for each set of answers that it depends on. `circular` is for one that needs itself. */
  remembered<Result>(compute: () => Result, circular: () => Result): () => Result {
    const known: Branch<Result>[] = [];
    let isBusy = false;
    const fits = ({ when }: Branch<Result>): boolean =>
      [...when].every(([condition, answer]) => (this.#choices.get(condition) ?? true) === answer);

    return () => {
      if (isBusy) return circular();
      let branch = known.find(fits);
      if (!branch) {
        const outer = this.#asked;
        this.#asked = new Map();
        isBusy = true;
        try {
          branch = { result: compute(), when: this.#asked };
          known.push(branch);
        } finally {
          this.#asked = outer;
          isBusy = false;
        }
      }
      for (const condition of branch.when.keys()) this.choose(condition);
      return branch.result;
    };
  }

  /** Evaluates one expression, which costs a step and the handling of its value. */
  step(at: Place, evaluate: () => Value): Value {
    if (this.#depth >= LIMITS.depth) throw new Refusal(`references go deeper than the limit of ${LIMITS.depth}`, at);
    this.#depth += 1;
    try {
      this.spend(1, at);
      return evaluate();
    } finally {
      this.#depth -= 1;
    }
  }

  /** Pays for walking through values. */
  handle(values: Value[], at: Place): void {
    this.spend(values.reduce((sum, value) => sum + sizeOf(value), 0) / SIZE_PER_STEP, at);
  }

  spend(steps: number, at: Place): void {
    this.#steps += steps;
    if (this.#steps - this.#stepsAtStart > LIMITS.stepsPerResource) {
      throw new Refusal(`it takes more than the limit of ${LIMITS.stepsPerResource} steps to evaluate`, at);
    }
    if (this.isSpent) {
      throw new Refusal(`the whole takes more than the limit of ${LIMITS.stepsPerTemplate} steps to evaluate`, at);
    }
  }
}
