import type { Setting } from "../catalog/malformed-arns.js";
import { widenMalformedArns } from "../catalog/malformed-arns.js";
import { cached } from "../collections/cached.js";
import type { OpenGap } from "../formats/words/gaps.js";
import type { Policy } from "../policy/policy.js";
import { parsePolicy } from "../policy/source/parse.js";
import { PolicySyntaxError } from "../policy/source/source.js";
import type { Unlinked } from "./account.js";
import type { Document } from "./document.js";
import { inDocument } from "./document.js";

/** Policies by their text, which many documents share: most roles trust alike, and most policies last from night to night. */
export type ParsedTexts = Map<string, Policy>;

export function parsedOrUndefined(text: string | null | undefined, kind?: "bucket"): Policy | undefined {
  try {
    return typeof text === "string" ? parsePolicy(text, kind) : undefined;
  } catch (error) {
    if (error instanceof PolicySyntaxError) return undefined;
    throw error;
  }
}

type Named = Pick<Document, "name" | "subject" | "text">;

/** Makes the documents of one account. */
export class DocumentReader {
  /** One for each text that could not be parsed. */
  readonly gaps: OpenGap[] = [];
  readonly #widened = new Map<Policy, Policy>();

  constructor(
    private readonly setting: Setting,
    private readonly texts: ParsedTexts = new Map(),
  ) {}

  /** `lastText` serves where the document's own was not read. */
  read<Fields extends Named>(fields: Fields, kind: OpenGap["kind"], lastText?: string | null): Fields & Document {
    const { text, subject } = fields;
    if (text === null) return this.of(fields, undefined, parsedOrUndefined(lastText));
    try {
      if (kind === "bucket") return this.of(fields, text === "" ? undefined : parsePolicy(text, kind));
      return this.of(
        fields,
        cached(this.texts, text, () => parsePolicy(text)),
      );
    } catch (error) {
      if (!(error instanceof PolicySyntaxError)) throw error;
      const { line, column, message } = error;
      this.gaps.push({ kind, subject, cause: "unparsable", line, column, detail: message });
      return fields;
    }
  }

  /** The document of a policy that is parsed already. */
  of<Fields extends Named>(fields: Fields, policy: Policy | undefined, lastKnown?: Policy): Fields & Document {
    const document: Fields & Unlinked<Document> = { ...fields };
    if (policy) {
      const widened = this.#widen(policy);
      document.written = inDocument(policy, document);
      document.parsed = widened === policy ? document.written : inDocument(widened, document);
    }
    if (lastKnown) document.lastKnown = inDocument(this.#widen(lastKnown), document);
    return document;
  }

  #widen(policy: Policy): Policy {
    return cached(this.#widened, policy, () => widenMalformedArns(policy, this.setting));
  }
}
