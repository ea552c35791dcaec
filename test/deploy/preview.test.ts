import { createRequire } from "node:module";
import { resolve } from "node:path";
import { beforeAll, expect, test } from "vitest";
import * as z from "zod";
import { CHANNELS } from "../../pipeline/notify/channels.js";
import { ACCOUNT_ID, smallAccount } from "../cloud/account.js";
import { cloudFor } from "../cloud/connect.js";
import { deploy } from "../cloud/deployment.js";
import { preview } from "./serverless-devs.js";
import { resourcesOf } from "./template.js";

// fc3's own schema takes unknown keys and any cron.
const props = z
  .strictObject({
    region: z.string().regex(/^[a-z]+-[a-z0-9-]+$/),
    functionName: z.string(),
    description: z.string(),
    runtime: z.literal("nodejs20"),
    code: z.literal("./dist/function"),
    handler: z.string().regex(/^index\.\w+$/),
    role: z.string().regex(/^[a-z-]+$/),
    timeout: z.int().min(300).max(86_400),
    cpu: z.number(),
    memorySize: z.int().min(512).multipleOf(64),
    diskSize: z.literal([512, 10_240]),
    logConfig: z.literal("auto"),
    environmentVariables: z
      // Whether Function Compute takes an empty value is not documented.
      .record(z.string().regex(/^RAM_AUDIT_[A-Z_]+$/), z.string().min(1))
      .refine((variables) => Buffer.byteLength(JSON.stringify(variables)) <= 4096),
  })
  .refine(({ cpu, memorySize }) => memorySize / cpu >= 1024 && memorySize / cpu <= 4096);

const timer = z.strictObject({
  triggerName: z.string(),
  triggerType: z.literal("timer"),
  qualifier: z.literal("LATEST"),
  triggerConfig: z.strictObject({
    cronExpression: z.string().regex(/^CRON_TZ=[\w/]+( [\d*?,/A-Z-]+){6}$/),
    enable: z.literal(true),
    payload: z.literal("{}"),
  }),
});

const resource = <T extends z.ZodType>(shape: T) =>
  z.strictObject({
    component: z.literal("fc3"),
    actions: z.strictObject({
      "pre-deploy": z
        .array(z.union([z.strictObject({ run: z.string() }), z.object({ plugin: z.string() })]))
        .refine((steps) => steps.at(-1)?.run === "npm run build"),
    }),
    props: shape,
  });

const asyncInvokeConfig = z.strictObject({
  maxAsyncRetryAttempts: z.int().min(0).max(8),
  maxAsyncEventAgeInSeconds: z.int().min(1).max(604_800),
});

const file = z.strictObject({
  edition: z.literal("3.0.0"),
  name: z.string(),
  access: z.string(),
  vars: z.record(z.string(), z.string()),
  flow: z.record(z.string(), z.array(z.array(z.enum(["scan", "worker"])))),
  resources: z.strictObject({
    scan: resource(props.safeExtend({ asyncInvokeConfig, triggers: z.tuple([timer]) })),
    worker: resource(props),
  }),
});

let defaults: z.infer<typeof file>;
beforeAll(async () => {
  defaults = file.parse(await preview("s.yaml"));
});

test("the two functions have the names that scan expects, and handlers that the bundle exports", () => {
  const { scan, worker } = defaults.resources;
  expect([scan.props.functionName, worker.props.functionName]).toEqual(["ram-audit", "ram-audit-account"]);
  expect([scan.props.handler, worker.props.handler]).toEqual(["index.scan", "index.scanAccount"]);
  const bundle = createRequire(import.meta.url)(resolve(scan.props.code, "index.js"));
  expect([typeof bundle.scan, typeof bundle.scanAccount]).toEqual(["function", "function"]);
  expect(defaults.flow.invoke).toEqual([["scan"]]);
});

test("the variables that stand for no setting are read as none", async () => {
  const cloud = await cloudFor(smallAccount());
  const audit = deploy(cloud);
  const { RAM_AUDIT_OUT: _, ...unset } = defaults.resources.scan.props.environmentVariables;
  Object.assign(audit.env, unset);
  expect([(await audit.scan()).complete, audit.warnings]).toEqual([true, []]);
});

test("the settings reach both functions, and every chat robot fits in the variables", async () => {
  const robots = CHANNELS.map(({ prefix }) => [`${prefix}_URL`, `https://chat.example/send?key=${"k".repeat(200)}`]);
  const { resources } = file.parse(
    await preview("s.yaml", {
      ...Object.fromEntries(robots),
      RAM_AUDIT_FEISHU_SECRET: "",
      RAM_AUDIT_REGION: "ap-southeast-1",
      RAM_AUDIT_BUCKET: "our-audit",
      RAM_AUDIT_SCHEDULE: "0 5 6 * * MON",
      RAM_AUDIT_TIME_ZONE: "Asia/Singapore",
      RAM_AUDIT_CONFIG: "oss://our-audit/ram-audit.yaml",
    }),
  );
  const environmentVariables = {
    RAM_AUDIT_OUT: "oss://our-audit/reports",
    RAM_AUDIT_CONFIG: "oss://our-audit/ram-audit.yaml",
  };
  for (const { props } of Object.values(resources))
    expect(props).toMatchObject({ region: "ap-southeast-1", environmentVariables });
  expect(resources.scan.props.environmentVariables).toMatchObject(Object.fromEntries(robots));
  expect(resources.scan.props.triggers[0].triggerConfig.cronExpression).toBe("CRON_TZ=Asia/Singapore 0 5 6 * * MON");
});

test("deploy/s.yaml makes the role and the bucket that the functions use: private, encrypted and retained", async () => {
  const { props } = (await preview("deploy/s.yaml")).resources.foundation;
  const { Bucket, FunctionRole } = resourcesOf(props.template, ACCOUNT_ID, props.parameters);
  const { scan, worker } = defaults.resources;
  expect([scan.props.role, worker.props.role]).toEqual(Array(2).fill(FunctionRole.Properties.RoleName));
  expect(props.region).toBe(scan.props.region);
  expect(scan.props.environmentVariables.RAM_AUDIT_OUT).toBe(`oss://${Bucket.Properties.BucketName}/reports`);
  expect(Bucket).toMatchObject({
    DeletionPolicy: "Retain",
    Properties: {
      AccessControl: "private",
      ServerSideEncryptionConfiguration: { SSEAlgorithm: "AES256" },
      LifecycleConfiguration: { Rule: [{ Status: "Enabled", Prefix: "reports/", Expiration: { Days: "400" } }] },
    },
  });
});

test("deploy/s.member.yaml makes a role that trusts the functions' role alone, with every digit of its account", async () => {
  const { props } = (await preview("deploy/s.member.yaml", { RAM_AUDIT_AUDITOR_ACCOUNT: "9007199254740993" })).resources
    .reader;
  const { Properties } = resourcesOf(props.template, ACCOUNT_ID, props.parameters).ReaderRole;
  expect(Properties.RoleName).toBe("ram-audit-reader");
  expect(Properties.AssumeRolePolicyDocument.Statement).toMatchObject([
    { Principal: { RAM: ["acs:ram::9007199254740993:role/ram-audit"] } },
  ]);
});
