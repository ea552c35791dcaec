// Nights against the stand-in at 20 ms a call: 1,500 policies, the same under a rate limit, and buckets and credentials.
import { connect } from "../../pipeline/cloud/connection.js";
import { openRam } from "../../pipeline/cloud/ram.js";
import { type CollectOptions, collect } from "../../pipeline/collect/collect.js";
import { analyze } from "../../shared/analyzer/analyze.js";
import { ACCOUNT_ID, accountWithPolicies, deny, FakeAccount } from "../cloud/account.js";
import { type Cloud, CREDENTIALS, startCloud } from "../cloud/server.js";
import { accountsAtTheQuotas } from "./quota-accounts.js";

const POLICIES = 1500;
const LIMIT = 50;
const [BUCKETS, USERS] = [100, 3000];
const RAM_ALONE = { buckets: false, controlPolicies: false, credentials: false, usage: false };

const connectTo = (cloud: Cloud) =>
  connect({ ...cloud.endpoints, ...cloud.sourceEndpoints }, { credentials: async () => CREDENTIALS });

async function measure<T>(cloud: Cloud, label: string, work: () => Promise<T>) {
  cloud.calls.length = 0;
  const start = performance.now();
  const result = await work();
  const seconds = (performance.now() - start) / 1000;
  console.log(`${label.padEnd(48)}${seconds.toFixed(2).padStart(7)} s${String(cloud.calls.length).padStart(7)} calls`);
  return { result, seconds };
}

/** Collects and analyses. */
async function night(cloud: Cloud, options: Partial<CollectOptions> = {}) {
  const time = new Date().toISOString();
  const snapshot = await collect(connectTo(cloud), { accountId: ACCOUNT_ID, time, read: RAM_ALONE, ...options });
  const report = analyze(snapshot, { runId: "bench", time });
  const isPartial = Object.values(snapshot.sources ?? {}).some(({ state }) => state !== "read" && state !== "off");
  if (!report.run.complete || isPartial) throw new Error("the night is incomplete");
  return snapshot;
}

/** An account at RAM's quotas, which has as many policies, and far more to read and judge. */
function served({ policies, attachments, users, groups, roles }) {
  const account = new FakeAccount().user(...users.map(({ name }) => name));
  for (const { name, type, document } of policies) account.policy(name, document, [], type);
  for (const { name, members } of groups) account.group(name, members);
  for (const { name, trustPolicy } of roles) account.role(name, trustPolicy);
  for (const { policy, policyType: type, principal, resourceGroup } of attachments) {
    account.attach(policy, principal, { type, resourceGroup });
  }
  return account;
}

async function policies() {
  const account = accountWithPolicies(POLICIES).user("alice");
  for (let index = 0; index < POLICIES; index += 3) account.attach(`p${index}`, "user/alice");
  const cloud = await startCloud([account], { latency: 20 });

  console.log(`${POLICIES} policies, ${account.attachments.length} attachments; each night includes its analysis`);
  const first = await measure(cloud, "first night", () => night(cloud));
  if (first.result.policies.length !== POLICIES) throw new Error("policies are missing");
  await measure(cloud, "unchanged second night", () => night(cloud, { previous: { snapshot: first.result } }));

  // Other scanners ask for a policy's version and then its holders; here both calls are GetPolicy, at the same latency.
  const serial = await measure(cloud, "two serial calls a policy", async () => {
    const ram = openRam(connectTo(cloud));
    for (const { policyName, policyType } of (await ram.listPolicies()).items) {
      await ram.getPolicy(policyName, policyType);
      await ram.getPolicy(policyName, policyType);
    }
  });
  const compare = ({ seconds }) => console.log(`  ${(serial.seconds / seconds).toFixed(1)} times as fast`);
  console.log("the first night is");
  compare(first);
  for (const [name, snapshot] of accountsAtTheQuotas()) {
    const large = await startCloud([served(snapshot)], { latency: 20 });
    compare(await measure(large, `first night at the quotas, ${name}`, () => night(large)));
    await large.close();
  }

  cloud.behaviour.callsPerSecond = LIMIT;
  const limited = await measure(cloud, `first night at ${LIMIT} calls a second`, () => night(cloud));
  const throttled = cloud.calls.filter(({ failure }) => failure).length;
  const rate = (cloud.calls.length - throttled) / limited.seconds;
  console.log(
    `complete, at ${rate.toFixed(1)} answered calls a second (${Math.round((rate / LIMIT) * 100)}%); ${throttled} were throttled`,
  );
  await cloud.close();
}

// No key is active, which leaves out the budgeted single calls. The credential report is ready at the third request.
async function sources() {
  const account = new FakeAccount();
  for (let index = 0; index < BUCKETS; index += 1) {
    const policy = [{ ...deny("oss:DeleteBucket", `acs:oss:*:*:bucket-${index}`), Principal: ["*"] }];
    account.bucket(`bucket-${index}`, { region: index % 2 ? "cn-beijing" : "cn-hangzhou", policy });
  }
  for (let index = 0; index < USERS; index += 1) {
    account.userWith(`u${index}`, { console: true, mfa: index % 10 > 0, keys: [{ active: false }] });
  }
  const cloud = await startCloud([account], { latency: 20 });

  console.log(`\n${BUCKETS} buckets, ${USERS} users`);
  const without = await measure(cloud, "RAM alone", () => night(cloud));
  const read = { ...RAM_ALONE, buckets: true, controlPolicies: true, credentials: true };
  const all = await measure(cloud, "with buckets and credentials", () => night(cloud, { read }));
  console.log(`they add ${(all.seconds - without.seconds).toFixed(2)} s`);
  await cloud.close();
}

await policies();
await sources();
