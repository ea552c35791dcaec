// One user's credentials by single calls. A key's id is used here, and goes no further.
import * as z from "zod";
import type { Credentials } from "../../../shared/formats/sources.js";
import { type Ims, type ListedKey, nameOf } from "../../cloud/ims.js";
import { timeIn, unknownValue } from "../../cloud/values.js";

type Key = Credentials["keys"][number];

export interface Asking {
  ims: Ims;
  /** The principal name. */
  user: string;
  /** Told of a field with an unknown value. A status is then taken for active and a time for old, which hides nothing. */
  doubt(field: string): void;
}

/** An AccessKey's network policy, which is not in RAM's grammar. */
const keyPolicySchema = z.object({
  Status: z.enum(["Active", "Inactive"]).optional(),
  Statements: z
    .array(
      z.discriminatedUnion("Type", [
        z.object({ Type: z.literal("ClassicWhiteList"), IPList: z.array(z.string()) }),
        z.object({ Type: z.literal("VPCWhiteList"), Value: z.string().min(1) }),
      ]),
    )
    .nullish(),
});

/** All but the keys' networks, for a user whom no report covers. `listed` spares `withNetworks` a call. */
export async function readUser(asking: Asking): Promise<{ credentials: Credentials; listed: ListedKey[] }> {
  const { ims, user } = asking;
  const [profile, listed] = await Promise.all([ims.getLoginProfile(user), ims.listKeys(user)]);
  const [mfa, keys] = await Promise.all([
    profile ? ims.hasMfa(user) : false,
    Promise.all(listed.map((key) => readKey(asking, key))),
  ]);
  const console = profile !== undefined && isActive(asking, profile.Status ?? "Active");
  const lastLogon = timeOf(asking, "LastLoginTime", profile?.LastLoginTime);
  return { credentials: { console, mfa, lastLogon, keys }, listed };
}

async function readKey(asking: Asking, { AccessKeyId, Status, CreateDate }: ListedKey): Promise<Key> {
  return {
    active: isActive(asking, Status),
    rotatedAt: timeOf(asking, "CreateDate", CreateDate) ?? undefined,
    lastUsedAt: timeOf(asking, "LastUsedDate", await asking.ims.getKeyLastUsed(asking.user, AccessKeyId)),
    networks: null,
  };
}

function isActive({ doubt }: Asking, status: string | undefined): boolean {
  if (status !== "Active" && status !== "Inactive") doubt("Status");
  return status !== "Inactive";
}

function timeOf({ doubt }: Asking, field: string, value: unknown): string | null | undefined {
  const time = timeIn(value);
  if (time === undefined) doubt(field);
  return time;
}

/** `accountPolicy` holds for a key that has none of its own. */
export async function withNetworks(
  asking: Asking,
  { credentials, listed }: { credentials: Credentials; listed?: ListedKey[] },
  accountPolicy: () => Promise<string | undefined>,
): Promise<Credentials> {
  const { ims, user } = asking;
  const unmatched = [...credentials.keys];
  const keys = (listed ?? (await ims.listKeys(user))).map(async (each): Promise<Key> => {
    // The report knows a key only by its date, and may be four hours old.
    const dates = [each.CreateDate, each.UpdateDate].map((date) => Date.parse(timeIn(date) ?? ""));
    const index = unmatched.findIndex(({ rotatedAt }) => dates.some((date) => date === Date.parse(rotatedAt ?? "")));
    const [reported] = index < 0 ? [] : unmatched.splice(index, 1);
    const key = { ...(reported ?? (await readKey(asking, each))), active: isActive(asking, each.Status) };
    if (!key.active) return key;

    const own = networksIn(await ims.getKeyPolicy(user, each.AccessKeyId), `GetAccessKeyPolicy ${nameOf(user)}`);
    return { ...key, networks: own ?? networksIn(await accountPolicy(), "GetAccessKeyPolicyForAccount") };
  });
  return { ...credentials, keys: await Promise.all(keys) };
}

/** Address ranges and VPC ids, with `vpc-*` for any VPC, which is anybody's. Undefined where the policy limits nothing. */
function networksIn(text = "{}", call: string): string[] | undefined {
  let policy: z.infer<typeof keyPolicySchema>;
  try {
    policy = keyPolicySchema.parse(JSON.parse(text));
  } catch {
    throw unknownValue(`${call}: the network policy is of an unknown form`);
  }
  if (policy.Status !== "Active" || !policy.Statements?.length) return undefined;
  return policy.Statements.flatMap((statement) => {
    if (statement.Type === "ClassicWhiteList") return statement.IPList;
    return statement.Value === "AllowAllVPC" ? "vpc-*" : statement.Value;
  });
}
