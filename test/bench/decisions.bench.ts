// Decisions a second beside pbac, in one process, on requests that differ in action, resource and address.
import PBAC from "pbac";
import { createEvaluator, parsePolicy } from "../../shared/index.js";
import { seededRandom } from "./synthetic-account.js";

const ACTIONS = [
  "GetObject",
  "GetObjectAcl",
  "PutObject",
  "DeleteObject",
  "ListObjects",
  "GetBucketInfo",
  "DeleteBucket",
];
const REQUESTS = 20_000;
const ROUNDS = 7;
const { below, pick } = seededRandom(11);

function statementsFor(bucket) {
  const objects = `acs:oss:*:*:bucket-${bucket}/*`;
  return [
    { Effect: "Allow", Action: ["oss:Get*", "oss:List*"], Resource: [`acs:oss:*:*:bucket-${bucket}`, objects] },
    {
      Effect: "Allow",
      Action: ["oss:PutObject", "oss:DeleteObject"],
      Resource: [objects],
      Condition: { IpAddress: { "acs:SourceIp": "203.0.113.0/24" } },
    },
    { Effect: "Deny", Action: ["oss:Delete*"], Resource: [`acs:oss:*:*:bucket-${bucket}/archive/*`] },
  ];
}

function requestAmong(buckets) {
  const address = `${pick(["203.0.113", "198.51.100"])}.${1 + below(254)}`;
  const path = `bucket-${below(buckets + 1)}/${pick(["archive", "photos", "logs/2026"])}/${below(1e6)}.jpg`;
  const request = { action: `oss:${pick(ACTIONS)}`, resource: `acs:oss:cn-hangzhou:1000000000000001:${path}` };
  // Through JSON, so that both get flat strings, as from a file or a socket. pbac wants its context nested.
  return JSON.parse(
    JSON.stringify([
      { ...request, context: { "acs:SourceIp": address } },
      { ...request, context: { acs: { SourceIp: address } } },
    ]),
  );
}

function perSecond(requests, allows) {
  const start = performance.now();
  let [count, allowed] = [0, 0];
  for (; performance.now() - start < 300; count += requests.length)
    for (const request of requests) if (allows(request)) allowed++;
  if (allowed === 0) throw new Error("nothing was allowed");
  return count / ((performance.now() - start) / 1000);
}

const median = (figures) => figures.sort((a, b) => a - b)[figures.length >> 1];

for (const buckets of [1, 10]) {
  const document = {
    Version: "1",
    Statement: Array.from({ length: buckets }, (_, bucket) => statementsFor(bucket)).flat(),
  };
  const evaluator = createEvaluator([parsePolicy(JSON.stringify(document))]);
  const pbac = new PBAC([document], { validateSchema: false, validatePolicies: false });
  const judges = [(request) => evaluator.decide(request) === "allow", (request) => pbac.evaluate(request)];
  const pairs = Array.from({ length: REQUESTS }, () => requestAmong(buckets));
  const disagreement = pairs.find(([ours, theirs]) => judges[0](ours) !== judges[1](theirs));
  if (disagreement) throw new Error(`the answers differ on ${JSON.stringify(disagreement[0])}`);
  const rounds = Array.from({ length: ROUNDS }, () =>
    judges.map((judge, side) =>
      perSecond(
        pairs.map((pair) => pair[side]),
        judge,
      ),
    ),
  );
  const [ours, theirs] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  const shown = (figure) => Math.round(figure).toLocaleString("en");
  console.log(
    `${document.Statement.length} statements: ram-audit ${shown(ours)}/s, pbac ${shown(theirs)}/s, ${(ours / theirs).toFixed(1)} times`,
  );
}

const starry = { Effect: "Allow", Action: "*", Resource: `acs:oss:*:*:${"*a".repeat(40)}b` };
const evaluator = createEvaluator([parsePolicy(JSON.stringify({ Version: "1", Statement: [starry] }))]);
const start = performance.now();
const decision = evaluator.decide({ action: "oss:GetObject", resource: `acs:oss:cn-hangzhou:1:${"a".repeat(1000)}` });
console.log(`40 stars against 1,000 characters: ${decision} in ${(performance.now() - start).toFixed(1)} ms`);
