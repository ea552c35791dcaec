import type { Finding, Location } from "../../formats/finding.js";
import { type Language, translated } from "../../formats/language.js";
import { distinctSorted } from "../../formats/text-order.js";
import { en, zh } from "../../formats/words/phrases.js";
import type { Statement } from "../../policy/policy.js";
import { findingId } from "../run-rules.js";
import type { CaseAccount, Entity } from "./case-account.js";
import { type Place, type Template, withExpressions } from "./template.js";

const MESSAGES = translated({
  restsOn: {
    en: (message: string, variables: string[]): string =>
      `${message} This rests on the default of ${en.list(variables)}.`,
    zh: (message, variables) => `${message}此结论基于 ${zh.list(variables)} 的默认值。`,
  },
});

/** Turns what the rules say of an account into what it means for the template's files. */
export class Placer {
  constructor(
    readonly template: Template,
    readonly linked: CaseAccount,
    readonly language: Language,
  ) {}

  entity(subject: string): Entity | undefined {
    return this.linked.entities.get(subject.toLowerCase());
  }

  readonly subject = (subject: string): string => this.entity(subject)?.subject ?? subject;

  /** A copy in which every stand-in is its expression again. */
  spelled<Value>(value: Value): Value {
    const { unknowns } = this.template;
    if (unknowns.size === 0) return value;
    return JSON.parse(JSON.stringify(value), (_, each) =>
      typeof each === "string" ? withExpressions(each, unknowns) : each,
    );
  }

  finding(found: Finding): Finding {
    const defaults = new Set<string>();
    const locate = (locations: Location[]): Location[] => {
      const placed = locations.flatMap((location) => this.#locations(location, found, defaults));
      return [...new Map(placed.map((each) => [`${each.file}:${each.line}:${each.column}`, each])).values()];
    };
    const subject = this.subject(found.subject);
    const path = found.path.map((step) => ({
      ...step,
      from: this.subject(step.from),
      to: this.subject(step.to),
      locations: locate(step.locations),
    }));
    const locations = locate(found.locations);

    // An ACL is in no document, and some findings are about a resource as a whole.
    const entity = this.entity(found.subject);
    const acl = found.fix.where === "bucket" ? entity?.declaration?.acl?.at : undefined;
    for (const variable of acl?.defaults ?? []) defaults.add(variable);
    if (entity && (acl || locations.length === 0)) locations.push(locationAt(acl ?? entity.at, entity, 0));

    const variables = distinctSorted([...defaults]);
    return this.spelled({
      ...found,
      id: findingId("", found.rule, subject),
      subject,
      message: variables.length > 0 ? MESSAGES[this.language].restsOn(found.message, variables) : found.message,
      holders: distinctSorted(found.holders.map(this.subject)),
      locations,
      path,
      ...(found.exampleHolder && { exampleHolder: this.subject(found.exampleHolder) }),
      ...(found.fix.breaks && {
        fix: {
          ...found.fix,
          breaks: found.fix.breaks.map((each) => ({ ...each, holders: each.holders.map(this.subject) })),
        },
      }),
      ...(variables.length > 0 && { defaults: variables }),
    });
  }

  #locations(location: Location, { holders }: Finding, defaults: Set<string>): Location[] {
    const entity = this.entity(location.subject);
    if (!entity) return [];
    const json = entity.declaration?.document?.json;
    if (!json) {
      // A system policy has no text here, so the place to look is where it is attached.
      const held = new Set(holders.map((holder) => holder.toLowerCase()));
      const own = entity.links.filter(({ holder }) => held.has(`${holder.kind}/${holder.name}`.toLowerCase()));
      const places = (own.length > 0 ? own : entity.links).map((link) => link.held.at);
      if (places.every((place) => place.defaults))
        for (const variable of places[0]?.defaults ?? []) defaults.add(variable);
      return places.map((place) => locationAt(place, entity, location.statement));
    }

    const starts = [0, ...[...json.text.matchAll(/\r\n?|\n/g)].map((match) => match.index + match[0].length)];
    const offsetOf = ({ line, column }: Pick<Location, "line" | "column">): number =>
      (starts[line - 1] ?? 0) + column - 1;
    const statements = this.#statementsOf(location.subject);
    const [own, next] = [
      statements.find(({ index }) => index === location.statement),
      statements.find(({ index }) => index > location.statement),
    ];
    const whole = own && json.placeOf(offsetOf(own.at), next ? offsetOf(next.at) : json.text.length);
    for (const variable of whole?.defaults ?? []) defaults.add(variable);
    return [
      locationAt(json.placeOf(offsetOf(location), offsetOf(location) + location.length), entity, location.statement),
    ];
  }

  #statementsOf(subject: string): Statement[] {
    const { policies, trusts, buckets = [] } = this.linked.account;
    return (
      [...policies, ...trusts, ...buckets].find((document) => document.subject === subject)?.parsed?.statements ?? []
    );
  }
}

function locationAt({ file, line, column, length }: Place, { name, subject }: Entity, statement: number): Location {
  return { policy: name, subject, statement, line, column, length, file };
}
