// Small accounts through the built function at 20 ms a call. The dispatcher has a process of its own, so that its
// memory is its own; the workers share this one with the stand-in.
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { allow, memberAccount } from "../cloud/account.js";
import { runNode } from "../cloud/process.js";
import { contextFor, functionEnvironment, night } from "../cloud/runtime.js";
import { startCloud } from "../cloud/server.js";

const BUNDLE = resolve("dist/function/index.js");
const DISPATCHER = `
  const [bundle, event, context] = process.argv.slice(1);
  let heap = 0;
  const sample = () => (gc(), (heap = Math.max(heap, process.memoryUsage().heapUsed)));
  setInterval(sample, 1000).unref();
  require(bundle).scan(event, JSON.parse(context)).then(({ complete, accounts }) => {
    sample();
    console.log(JSON.stringify({ complete, accounts: accounts.length, heap, rss: process.resourceUsage().maxRSS * 1024 }));
  });`;

function smallMember(number: number) {
  const account = memberAccount(number).group("dev", ["ann", "bob"]).role("web").administratorAccess(["user/ann"]);
  for (let index = 0; index < 10; index += 1) {
    account.policy(
      `p${index}`,
      [allow(index % 2 ? "oss:*" : "oss:Get*", `acs:oss:*:*:bucket-${index}/*`)],
      ["group/dev"],
    );
  }
  return account;
}

const { scanAccount } = createRequire(import.meta.url)(BUNDLE);
const print = console.log;
const megabytes = (bytes: number) => `${(bytes / 2 ** 20).toFixed(1)} MB`;
// The workers' log lines are not figures.
console.log = () => {};

for (const count of [1, 50, 200, 1000]) {
  const cloud = await startCloud(
    Array.from({ length: count }, (_, index) => smallMember(index + 1)),
    { latency: 20 },
  );
  const env = { ...functionEnvironment(cloud, { accounts: "directory" }), RAM_AUDIT_WEBHOOK_URL: "" };
  Object.assign(process.env, env);
  let workerSeconds = 0;
  cloud.functions.set("ram-audit-account", async (event) => {
    const start = performance.now();
    const result = await scanAccount(event, contextFor("ram-audit-account"));
    workerSeconds += (performance.now() - start) / 1000;
    return result;
  });
  const context = JSON.stringify(contextFor("ram-audit", 3600));
  const { stdout, stderr } = await runNode(["--expose-gc", "-e", DISPATCHER, BUNDLE, String(night(1)), context], env);
  await cloud.close();
  const [log, result] = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  if (!result?.complete || result.accounts !== count) throw new Error(`the run is incomplete: ${stdout}${stderr}`);
  print(
    `${String(count).padStart(4)} accounts: complete in ${log.seconds.toFixed(1)} s, ${cloud.calls.length} calls, ` +
      `${(workerSeconds / count).toFixed(2)} s a worker; dispatcher's live heap ${megabytes(result.heap)}, peak RSS ${megabytes(result.rss)}`,
  );
}
