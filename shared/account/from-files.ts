import type { Policy } from "../policy/policy.js";
import type { Account, Holding, Identity } from "./account.js";
import { standIn } from "./account.js";
import type { Document } from "./document.js";
import { DocumentReader } from "./document-reader.js";

export interface NamedPolicy {
  name: string;
  policy: Policy;
  resourceGroup?: string | null;
}

/** Some policy files as an account, and the one stand-in that holds all the identity policies among them. */
export function accountOfFiles(id: string, files: NamedPolicy[]): { account: Account; holder: Identity } {
  const reader = new DocumentReader({ id, source: "files" });
  const documentsOf = <Fields>(kind: Policy["kind"], fields: Fields): (Fields & Document)[] =>
    files
      .filter(({ policy }) => policy.kind === kind)
      .map(({ name, policy }) => reader.of({ ...fields, name, subject: `policy/${name}`, text: policy.text }, policy));

  const holdings: Holding[] = [];
  const holder: Identity = { ...standIn(id, []), holdings };
  const policies = documentsOf("identity", {
    type: "Custom",
    description: "",
    attachments: [],
    holders: [holder],
  } as const);
  const scopes = files.filter(({ policy }) => policy.kind === "identity").map(({ resourceGroup }) => resourceGroup);
  holdings.push(...policies.map((policy, place) => ({ policy, resourceGroup: scopes[place] ?? null })));

  const [trusts, buckets] = [documentsOf("trust", {}), documentsOf("bucket", { blockPublicAccess: false })];
  return { account: { id, source: "files", policies, identities: [], trusts, buckets, gaps: [] }, holder };
}
