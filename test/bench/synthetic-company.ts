// A seeded directory: a management account, members with roles that trust their neighbours, and ten people for each.
import { allow, documentOf, trusting } from "../statements.js";
import { seededRandom, syntheticAccount } from "./synthetic-account.js";

const idOf = (index) => String(1000000000001000 + index);
const ram = (index, path) => `acs:ram::${idOf(index)}:${path}`;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const CONFIGURATIONS = {
  Administrator: [allow("*")],
  Developer: [allow(["ecs:*", "sts:AssumeRole"])],
  Viewer: [allow("ecs:Describe*")],
};

/** Accounts trust their neighbours within a `team` of that many. With one team, a path leads all the way round. */
export function syntheticCompany({ accounts, team, scale }) {
  const base = syntheticAccount(scale);
  const text = JSON.stringify(base);
  const { below, pick } = seededRandom(11);
  const neighbour = (index, step) => index - (index % team) + ((index + step + team) % team);

  const snapshots = times(accounts, (index) => {
    const snapshot = JSON.parse(text.replaceAll(base.accountId, idOf(index)));
    const [before, after] = [neighbour(index, -1), neighbour(index, 1)];
    const addRole = (name, Principal, statements) => {
      snapshot.roles.push({
        name,
        description: "",
        serviceLinked: false,
        trustPolicy: documentOf(trusting(Principal)),
      });
      snapshot.policies.push({ name, type: "Custom", description: "", document: documentOf(...statements) });
      snapshot.attachments.push({ policy: name, policyType: "Custom", principal: `role/${name}`, resourceGroup: null });
    };
    addRole("pipeline", { RAM: ram(before, "root") }, [allow("sts:AssumeRole", ram(after, "role/deploy"))]);
    addRole("deploy", { RAM: ram(before, "role/pipeline") }, [allow("*")]);
    addRole("reader", { RAM: ram(after, "root") }, [allow("oss:GetObject", `acs:oss:*:*:data-${index}/*`)]);
    if (index > 0) addRole("ResourceDirectoryAccountAccessRole", { RAM: ram(0, "root") }, [allow("*")]);
    for (const [name, statements] of Object.entries(CONFIGURATIONS)) {
      addRole(
        `AliyunReservedSSO-${name}`,
        { Federated: ram(index, "saml-provider/AliyunReservedSSO-d-1") },
        statements,
      );
    }
    // Nothing leads back into the management account, as in a directory that is looked after.
    if (index === 0)
      snapshot.roles = snapshot.roles.filter(({ name }) => !["pipeline", "deploy", "reader"].includes(name));
    if (index === 0)
      snapshot.attachments = snapshot.attachments.filter(
        ({ policy }) => !["pipeline", "deploy", "reader"].includes(policy),
      );
    return {
      ...snapshot,
      buckets: [{ name: `data-${index}`, region: "cn-hangzhou", acl: "private" }],
      directory: { managementAccountId: idOf(0) },
    };
  });

  const users = times(10 * accounts, (index) => ({ name: `person-${index}`, enabled: true }));
  const groups = times(accounts, (index) => ({
    name: `team-${index}`,
    members: users.slice(10 * index, 10 * index + 10).map(({ name }) => name),
  }));
  const assignments = [
    ...groups.slice(1).map(({ name }, index) => ({
      principal: `sso-group/${name}`,
      accountId: idOf(index + 1),
      configuration: "Developer",
    })),
    ...users.map(({ name }) => ({
      principal: `sso-user/${name}`,
      accountId: idOf(1 + below(accounts - 1)),
      configuration: pick(["Viewer", "Viewer", "Viewer", "Administrator"]),
    })),
    { principal: "sso-group/team-0", accountId: idOf(0), configuration: "Administrator" },
  ];
  snapshots[0].cloudSso = { directoryId: "d-1", users, groups, assignments };
  return snapshots;
}
