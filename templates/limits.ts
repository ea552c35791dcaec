import type { Place } from "../shared/analyzer/check/template.js";

/** docs/terraform-and-ros.md states these. */
export const LIMITS = {
  /** Characters of one file of HCL, or of one template. */
  hclLength: 1_000_000,
  /** Levels of one expression or value. */
  nesting: 128,
  /** Expressions that wait for one another, through locals, variables and modules. */
  depth: 512,
  /** Characters and items of one value. */
  size: 2_000_000,
  /** Instances of one resource or module call. */
  instances: 2000,
  /** Ways in which the undecided conditions of one resource can come out. */
  branches: 64,
  moduleDepth: 16,
  /** Steps of evaluation. */
  stepsPerResource: 500_000,
  stepsPerTemplate: 5_000_000,
};

/** The text is broken or passes a limit. What was being read becomes a gap. */
export class Refusal extends Error {
  constructor(
    reason: string,
    readonly at: Place,
  ) {
    super(reason);
  }
}
