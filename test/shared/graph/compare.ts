// Asks the product and the model the same questions about one account, and lists where they differ.
import { AssertionError } from "node:assert";
import { analyze, whatCan, whoCan } from "../../../shared/index.js";
import { TIME } from "../accounts.js";
import { member } from "./account.js";
import { assertLeadsToAdministrator, assertLeadsToRequest } from "./carry-out.js";
import { inEveryContext, modelOf } from "./model.js";
import { ESCALATION, whoCanQuestions } from "./questions.js";

const inShort = (path) =>
  path
    .map(({ from, technique, requests, conditions }) => {
      const asked = requests.map(({ action, resource }) => `${action} ${resource.split(":").at(-1)}`);
      return `\n    ${from} ${technique} (${asked.join(", ")}) ${conditions?.join(", ") ?? ""}`;
    })
    .join("");

/** What one command was asked, and how it went. */
export class Tally {
  /** Each has a `kind` and a `text`. */
  faults = [];
  paths = [];
  asked = 0;
  skipped = 0;
  /** The questions to which the model said yes. */
  confirmed = 0;

  fault(kind, text) {
    this.faults.push({ kind, text });
  }

  agree(claim, model, product, path = []) {
    this.asked++;
    if (model) this.confirmed++;
    if (model === undefined) this.skipped++;
    else if (model !== product) {
      this.fault(
        model ? "missed" : "invented",
        `${claim}: the model says ${model}, the product ${product}${inShort(path)}`,
      );
    }
  }

  noGaps(gaps) {
    for (const { message } of gaps) this.fault("gap", message);
  }
}

class Comparison extends Tally {
  constructor(snapshot, model) {
    super();
    this.snapshot = snapshot;
    this.model = model;
    this.starts = [...model.account.users, ...model.account.roles];
  }

  onlyStarts(names) {
    const others = names.filter((name) => !this.starts.some((start) => start.name === name));
    if (others.length > 0) this.fault("invented", `${others} cannot act`);
  }

  /** An administrator has no escalation. */
  escalation(start, path) {
    const administrator = this.model.isAdministrator(start);
    const escalates = administrator === undefined ? undefined : !administrator && this.model.reaches(start, ESCALATION);
    this.agree(`${start.name} can become an administrator`, escalates, path !== undefined, path);
    if (path) this.shown(start, ESCALATION, path, () => assertLeadsToAdministrator(this.snapshot, start.name, path));
  }

  shown(start, goal, path, carryOut) {
    this.paths.push(path);
    const about = `the path of ${start.name} to ${goal}`;
    try {
      carryOut();
    } catch (error) {
      if (!(error instanceof AssertionError)) throw error;
      this.fault("broken path", `${about}: ${error.message}${inShort(path)}`);
    }
    if (!path.some(({ conditions }) => conditions?.length > 0)) return;
    this.strictModel ??= modelOf(this.snapshot, inEveryContext);
    if (this.strictModel.reaches(this.strictModel.account.named(start.name), goal)) {
      this.fault("needless condition", `${about} has conditions, and another has none${inShort(path)}`);
    }
  }
}

function compareScan(comparison) {
  const { snapshot, model, starts } = comparison;
  const report = analyze(snapshot, { runId: "run", time: TIME });
  const critical = report.findings.filter(
    ({ rule, severity }) => rule === "privilege-escalation" && severity === "critical",
  );
  comparison.noGaps(report.gaps);
  comparison.onlyStarts(critical.map(({ subject }) => subject));
  for (const start of starts) {
    const { administrator } = report.identities.find(({ name }) => name === start.name);
    comparison.agree(`${start.name} is an administrator`, model.isAdministrator(start), administrator);
    comparison.escalation(start, critical.find(({ subject }) => subject === start.name)?.path);
  }
}

function compareWhoCan(comparison) {
  const { snapshot, model, starts } = comparison;
  for (const { action, resource, request } of whoCanQuestions(model.account)) {
    const { principals, indirect, gaps } = whoCan(snapshot, { action, resource });
    comparison.noGaps(gaps);
    comparison.onlyStarts(indirect.map(({ name }) => name));
    for (const start of starts) {
      const isStart = ({ name }) => name === start.name;
      const direct = model.may(start, request);
      const path = indirect.find(isStart)?.path;
      comparison.agree(`${start.name} has ${action}`, direct, principals.some(isStart));
      comparison.agree(`${start.name} can get ${action}`, !direct && model.reaches(start, action), !!path, path);
      if (path) comparison.shown(start, action, path, () => assertLeadsToRequest(snapshot, start.name, path, request));
    }
  }
}

function compareWhatCan(comparison) {
  const { snapshot, model, starts } = comparison;
  const { users, groups, facts, named } = model.account;
  for (const start of starts) {
    const { escalation, canBecome, gaps } = whatCan(snapshot, { principal: start.name });
    comparison.noGaps(gaps);
    comparison.escalation(start, escalation?.certain ? escalation.path : undefined);
    for (const name of canBecome.filter((each) => !named(each))) {
      comparison.fault("invented", `${start.name} can become ${name}, which is no target`);
    }
    for (const other of [...starts, ...groups]) {
      const expected = other !== start && !facts.includes(member(start, other)) && model.reaches(start, other.name);
      // Whether adding a user to a group that it is in already counts is left open.
      const isHeldMember = (user) =>
        user !== start && facts.includes(member(user, other)) && canBecome.includes(user.name);
      if (!expected && users.some(isHeldMember)) continue;
      comparison.agree(`${start.name} can become ${other.name}`, expected, canBecome.includes(other.name));
    }
  }
}

const COMMANDS = { scan: compareScan, "who-can": compareWhoCan, "what-can": compareWhatCan };
export const COMMAND_NAMES = Object.keys(COMMANDS);

export function compare(command, snapshot, model = modelOf(snapshot)) {
  const comparison = new Comparison(snapshot, model);
  COMMANDS[command](comparison);
  const { faults, paths, asked, skipped, confirmed } = comparison;
  return { faults, paths, asked, skipped, confirmed };
}
