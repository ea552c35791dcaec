import type { Account } from "../account/account.js";
import { Trie } from "../collections/trie.js";
import { hasWildcard } from "../policy/glob.js";
import { arnFields } from "../policy/string-set.js";
import type { Actor } from "./actor.js";
import type { Technique } from "./techniques.js";

const WORDS = ["example", "example-2", "example-3"];

/**
 * Chooses names for a user, role or policy that a step makes. One name has to suit both the maker's resource patterns
 * and those of whoever then attaches to it, attaches it, or adds it to a group.
 */
export class NewNames {
  readonly #taken: Set<string>;
  readonly #patterns = new Trie<string[]>();
  readonly #names = new Trie<string[]>();

  constructor({ identities, policies }: Account) {
    const custom = policies.filter(({ type }) => type === "Custom").map(({ name }) => `policy/${name}`);
    this.#taken = new Set([...identities.map(({ name }) => name), ...custom].map((name) => name.toLowerCase()));
  }

  isFree(name: string): boolean {
    return !this.#taken.has(name.toLowerCase());
  }

  /** For each maker, free names such as `user/ci-example`. There are none if none of the `actors` could use the thing. */
  forUseBy(actors: Actor[], technique: Technique): (maker: Actor) => string[] {
    const kind = technique.target;
    const ofUser = (actor: Actor): string[] =>
      this.#patterns.along([actor, kind]).remember(() => {
        const uses = [...actor.techniques].filter(({ effect }) => effect === "attach" || effect === "join");
        return namePatternsOf(actor, uses, kind);
      });
    const later = [...new Set(actors.flatMap(ofUser))];
    return (maker) =>
      this.#names.along([maker, technique, ...later]).remember(() => {
        const own = later.length > 0 ? namePatternsOf(maker, [technique], kind) : [];
        const nested = own.flatMap((one) =>
          later.flatMap((other) => [one.replace("*", other), other.replace("*", one)]),
        );
        return [...new Set([...own, ...later, ...nested].flatMap((pattern) => this.#firstFree(kind, pattern) ?? []))];
      });
  }

  #firstFree(kind: string, pattern: string): string | undefined {
    const names = WORDS.map((word) => `${kind}/${pattern.replaceAll("*", word).replaceAll("?", "x")}`);
    return names.find((name) => this.isFree(name));
  }
}

/** What the resource patterns under which an actor may use some techniques say of the names of one kind of thing. */
function namePatternsOf(actor: Actor, techniques: Technique[], kind: string): string[] {
  const actions = new Set(
    techniques.flatMap(({ needs }) => needs.filter(([, on]) => on !== "any").map(([action]) => action)),
  );
  const patterns = [...actions].flatMap((action) => actor.patternsOf(action));
  return [...new Set(patterns.flatMap((pattern) => namePattern(pattern, kind) ?? []))];
}

function namePattern(pattern: string, kind: string): string | undefined {
  const { account, path = "*" } = arnFields(pattern) ?? {};
  if (account === "system") return undefined;
  if (!path.includes("/")) return hasWildcard(path) ? "*" : undefined;
  const [type = "", ...name] = path.split("/");
  return hasWildcard(type) || type.toLowerCase() === kind ? name.join("/") : undefined;
}
