import type { Permissions } from "../../access/permissions.js";
import { type Account, type Identity, wasUnread } from "../../account/account.js";
import type { Finding } from "../../formats/finding.js";
import type { Gap } from "../../formats/report.js";
import { SOURCES } from "../../formats/vocabulary.js";
import { arnFields } from "../../policy/string-set.js";
import type { Dependency } from "../../rules/rule.js";
import { RULES } from "../../rules/rules.js";
import type { Coverage } from "../sources/sources.js";

export function restsOn({ rule }: Finding, dependency: Dependency): boolean {
  return RULES[rule].tracking.restsOn.includes(dependency);
}

export function kindOf(subject: string): string {
  return subject.slice(0, Math.max(0, subject.indexOf("/")));
}

/** What a night's gaps keep from view. */
export class Unread {
  readonly #identities: Map<string, Identity>;
  readonly #policies: Set<string>;
  readonly #lists: Set<Gap["kind"]>;
  /** Policies and roles whose text was not read. */
  readonly #texts: Set<string | undefined>;
  readonly #groups: Set<string | undefined>;
  readonly #undecided: Map<string | undefined, Gap["rule"][]> = new Map();

  /** With what the engine has given up on among its gaps. */
  private readonly account: Account;

  constructor(
    permissions: Permissions,
    private readonly lacks: Coverage["lacks"],
  ) {
    const account = { ...permissions.account, gaps: permissions.gaps };
    this.account = account;
    const subjectsOf = (...kinds: Gap["kind"][]): (string | undefined)[] =>
      account.gaps.filter(({ kind }) => kinds.includes(kind)).map(({ subject }) => subject);
    const unparsed = account.policies.filter(({ parsed }) => !parsed).map(({ subject }) => subject);

    this.#identities = new Map(account.identities.map((identity) => [identity.name, identity]));
    this.#policies = new Set(account.policies.map(({ subject }) => subject));
    this.#lists = new Set(account.gaps.map(({ kind }) => kind));
    this.#texts = new Set([...subjectsOf("policy", "trust"), ...unparsed]);
    this.#groups = new Set(subjectsOf("members"));
    for (const { rule, subject } of account.gaps) {
      if (rule) this.#undecided.set(subject, [...(this.#undecided.get(subject) ?? []), rule]);
    }
  }

  /** An earlier finding may still be true although it was not found again. */
  hides(finding: Finding): boolean {
    const { rule, subject, holders } = finding;
    if (this.#hidesSubject(subject) || this.#undecided.get(subject)?.includes(rule)) return true;
    if (this.#isDeleted(subject)) return false;
    // A path may pass through any identity of which the search gave up.
    if (finding.path.length > 0 && this.account.gaps.some((gap) => gap.rule === rule)) return true;
    if (this.hidesSource(finding) || this.hidesAllHolders(finding)) return true;
    if (restsOn(finding, "denies") && holders.some((name) => this.hidesHolder(name, finding))) return true;
    return restsOn(finding, "holdings") && this.#hidesHoldings(finding);
  }

  /** The finding was made without knowing who holds its subject. */
  hidesAllHolders(finding: Finding): boolean {
    return this.#lists.has("attachments") && restsOn(finding, "holders");
  }

  /** A source that the finding rests on lacks its subject, or has a text of it that cannot be parsed. */
  hidesSource(finding: Finding): boolean {
    const { subject } = finding;
    const isUnparsable = (gap: Account["gaps"][number]): boolean =>
      gap.cause === "unparsable" && gap.subject === subject;
    return SOURCES.some(
      (source) => restsOn(finding, source) && (this.lacks(source, subject) || this.account.gaps.some(isUnparsable)),
    );
  }

  /** An identity may still be among the finding's holders. */
  hidesHolder(name: string, { subject, holders }: Finding): boolean {
    if (this.account.gaps.length === 0) return false;
    if (this.#hidesSubject(name) || this.#identities.get(name)?.unsure) return true;
    if (!this.#mayBeInUnreadGroup(name)) return false;
    // A finding about a user does not say through which groups it came.
    const isUnreadGroup = (holder: string): boolean =>
      kindOf(holder) === "group" && (this.#lists.has("groups") || this.#groups.has(holder));
    return subject === name || holders.some(isUnreadGroup);
  }

  /** An identity may have more rights than were seen. */
  hidesRights(name: string): boolean {
    if (this.account.gaps.length === 0) return false;
    const isHidden = this.#hidesSubject(name) || this.#undecided.has(name) || this.#lists.has("attachments");
    return isHidden || this.#mayBeInUnreadGroup(name) || this.#holdsUnread(name);
  }

  /** Only for a subject whose list was read. */
  #isDeleted(subject: string): boolean {
    const kind = kindOf(subject);
    if (kind === "user" || kind === "role") return !this.#identities.has(subject);
    return kind === "policy" && !this.#policies.has(subject);
  }

  #mayBeInUnreadGroup(name: string): boolean {
    return (this.#lists.has("groups") || this.#groups.size > 0) && kindOf(name) === "user";
  }

  #holdsUnread(name: string): boolean {
    return this.#identities.get(name)?.holdings.some(({ policy }) => !policy.parsed) ?? false;
  }

  #hidesSubject(subject: string): boolean {
    if (this.#texts.has(subject)) return true;
    switch (kindOf(subject)) {
      case "role":
        return this.#lists.has("roles") && !this.#identities.get(subject)?.trust?.parsed;
      case "user":
        return this.#lists.has("users") && !this.#identities.has(subject);
      case "group":
        return this.#lists.has("groups") && !this.#identities.has(subject);
      case "policy":
      case "system-policy":
        return !this.#policies.has(subject) && wasUnread(this.account, "policies", "attachments");
      default:
        return false;
    }
  }

  /** Something that the holders, or the identities on the path, hold or act on was not read. */
  #hidesHoldings(finding: Finding): boolean {
    const { holders, path } = finding;
    const targets = path.flatMap((step) => step.requests).map(({ resource }) => arnFields(resource)?.path ?? "");
    if (targets.some((target) => this.#texts.has(target))) return true;

    const runsAsSomeRole = path.some(({ technique }) => technique === "use-running-role");
    if (runsAsSomeRole && (this.#lists.has("roles") || this.#texts.size > 0)) return true;

    const involved = [...holders, ...path.flatMap(({ from, to }) => [from, to])].filter((name) => kindOf(name) !== "");
    return involved.some((name) => this.hidesHolder(name, finding) || this.#holdsUnread(name));
  }
}
