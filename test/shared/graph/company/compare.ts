// Asks the product and the model the same questions about one company, and lists where they differ.
import { judgeCompany, simulate, whatCan, whoCan } from "../../../../shared/index.js";
import { MANAGEMENT, TIME } from "../../accounts.js";
import { held } from "../account.js";
import { Tally } from "../compare.js";
import { CONTEXTS, NO_CONTEXT } from "../decide.js";
import { administers, allowed, bucketDoor, companyModelOf, entered, fullName, questionsAbout } from "./model.js";

/** The model starts from users, roles and people, so it has no view on groups, providers and service-linked roles. */
const isLeftOpen = (name) => /(^sso-|:)group\/|-provider\/|:role\/AliyunServiceRole/.test(name);

function onlyKnown(tally, names, known, what) {
  const strangers = names.filter((name) => !isLeftOpen(name) && !known.some((each) => fullName(each) === name));
  if (strangers.length > 0) tally.fault("invented", `${strangers} cannot be ${what}`);
}

/** Each step is taken by the start or by an identity that an earlier step reached. */
function checkLinks(tally, start, path) {
  tally.paths.push(path);
  const reached = (count) => [fullName(start), ...path.slice(0, count).map(({ to }) => to)];
  const loose = path.find(({ from }, place) => !reached(place).includes(from));
  if (loose) tally.fault("broken path", `${loose.from} is not held at ${loose.technique}, from ${fullName(start)}`);
}

/** Whether an account's id in a bucket's policy covers its identities is not documented, so `depends` is right for it. */
function compareSimulate(tally, snapshots, model) {
  for (const account of model.accounts) {
    const callers = model.identities.filter(({ accountId }) => accountId !== account.id);
    for (const { request } of questionsAbout(account)) {
      const { action, resource } = request;
      for (const [place, caller] of callers.entries()) {
        const where = model.where(caller, request);
        // Most callers are refused everywhere, and a few of those will do.
        if (where === NO_CONTEXT && place % 3 > 0) continue;
        const bit = place % CONTEXTS.length;
        const principal = fullName(caller);
        const { decision } = simulate(snapshots, { principal, action, resource, context: CONTEXTS[bit] });
        const namesAccount = account.bucket.statements.some(({ Principal }) => Principal.includes(caller.accountId));
        const isAllowed = decision === "allow" || (decision === "depends" && action.startsWith("oss:") && namesAccount);
        tally.agree(`${principal} is allowed ${action} on ${resource}`, Boolean(where & (1 << bit)), isAllowed);
      }
    }
  }
}

function compareWhoCan(tally, snapshots, model) {
  const starts = [...model.identities, ...model.people];
  for (const { action, resource, request } of model.accounts.flatMap(questionsAbout)) {
    const { principals, indirect, gaps } = whoCan(snapshots, { action, resource });
    tally.noGaps(gaps);
    const indirectNames = indirect.map(({ name }) => name);
    onlyKnown(tally, indirectNames, starts, "indirect");
    for (const start of starts) {
      const isStart = ({ name }) => name === fullName(start);
      const direct = !start.holds && model.where(start, request) !== NO_CONTEXT;
      const path = indirect.find(isStart)?.path;
      const what = `${action} on ${resource}`;
      tally.agree(`${fullName(start)} has ${what}`, direct, principals.some(isStart));
      tally.agree(
        `${fullName(start)} can get ${what}`,
        !direct && model.reaches(start, allowed(request)),
        !!path,
        path,
      );
      if (path) checkLinks(tally, start, path);
    }
  }
}

function compareWhatCan(tally, snapshots, model) {
  for (const start of [...model.identities, ...model.people]) {
    const principal = fullName(start);
    const answer = whatCan(snapshots, { principal });
    tally.noGaps(answer.gaps);
    onlyKnown(tally, answer.canBecome, model.identities, `reached by ${principal}`);
    for (const other of model.identities) {
      const expected = other !== start && model.reaches(start, held(other));
      tally.agree(`${principal} can become ${fullName(other)}`, expected, answer.canBecome.includes(fullName(other)));
    }
    for (const { id } of model.accounts) {
      const expected = model.reaches(start, administers(id));
      tally.agree(`${principal} can administer ${id}`, expected, answer.administers.includes(id));
    }
  }
}

function compareSummary(tally, snapshots, model) {
  const { doors, people = [] } = judgeCompany(snapshots, { runId: "run", time: TIME, settings: {} });
  // An assignment in CloudSSO is no door, so the power to make one leads through none.
  const withoutAssigning = companyModelOf(snapshots, { assignsAnywhere: false });
  const getsThrough = (start, door) =>
    (model.reaches(start, administers(MANAGEMENT)) === false ? model : withoutAssigning).reaches(start, entered(door));
  for (const account of model.accounts) {
    const others = [...model.identities.filter(({ accountId }) => accountId !== account.id), ...model.people];
    for (const door of [...account.roles.map(fullName), bucketDoor(account)]) {
      const entrants = doors.find(({ subject }) => subject === door)?.entrants ?? [];
      onlyKnown(tally, entrants, others, `entrants of ${door}`);
      for (const start of others) {
        const name = fullName(start);
        tally.agree(`${name} gets through ${door}`, getsThrough(start, door), entrants.includes(name));
      }
    }
    for (const person of model.people) {
      const listed = people.find(({ name }) => name === person.name);
      const theirs = [...(listed?.administers ?? []), ...(listed?.canAdminister ?? [])];
      const expected = model.reaches(person, administers(account.id));
      tally.agree(`${person.name} can administer ${account.id}`, expected, theirs.includes(account.id));
    }
  }
  const peopleNames = people.map(({ name }) => name);
  onlyKnown(tally, peopleNames, model.people, "among the people");
}

const COMMANDS = {
  simulate: compareSimulate,
  "who-can": compareWhoCan,
  "what-can": compareWhatCan,
  summary: compareSummary,
};
export const COMMAND_NAMES = Object.keys(COMMANDS);

export function compare(command, snapshots, model = companyModelOf(snapshots)) {
  const tally = new Tally();
  COMMANDS[command](tally, snapshots, model);
  return tally;
}
