import { createHmac } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { notify } from "../../../pipeline/notify/notify.js";
import { account, counts } from "../../reports/fixtures.js";

const news = { runId: "r1", language: "en", complete: true, accounts: [account()], location: "out/latest.html" };

async function robot(answer = (response, _request) => response.end('{"errcode":0,"code":0}')) {
  const received = [];
  const server = createServer(async (request, response) => {
    const query = Object.fromEntries(new URL(request.url, "http://robot").searchParams);
    received.push({ query, body: await json(request) });
    answer(response, request);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { received, url: `http://127.0.0.1:${server.address().port}/send?access_token=TOKEN` };
}

async function logOf(env, some = {}) {
  const lines = [];
  await notify({ env, warn: (line) => lines.push(line) }, { id: news.runId }, { ...news, ...some });
  return lines.filter((line) => line.includes("notification"));
}

afterEach(() => vi.restoreAllMocks());

test("DingTalk is signed in the query, in milliseconds", async () => {
  const { url, received } = await robot();
  const lines = await logOf({ RAM_AUDIT_DINGTALK_URL: url, RAM_AUDIT_DINGTALK_SECRET: "SEC" });
  const [{ query, body }] = received;
  expect(Math.abs(Date.now() - query.timestamp)).toBeLessThan(60_000);
  expect(query).toMatchObject({
    access_token: "TOKEN",
    sign: createHmac("sha256", "SEC").update(`${query.timestamp}\nSEC`).digest("base64"),
  });
  expect(body).toEqual({
    msgtype: "markdown",
    markdown: { title: expect.stringContaining("1 new"), text: expect.stringContaining("policy/ops") },
  });
  expect(lines).toEqual(["DingTalk notification sent"]);
});

test("Feishu is signed in the body, in seconds", async () => {
  const { url, received } = await robot((response) => response.end('{"StatusCode":0}'));
  const lines = await logOf({ RAM_AUDIT_FEISHU_URL: url, RAM_AUDIT_FEISHU_SECRET: "SEC" });
  const [{ body }] = received;
  expect(Math.abs(Date.now() / 1000 - body.timestamp)).toBeLessThan(60);
  expect(body).toMatchObject({
    sign: createHmac("sha256", `${body.timestamp}\nSEC`).update("").digest("base64"),
    msg_type: "text",
    content: { text: expect.stringContaining("policy/ops") },
  });
  expect(lines).toEqual(["Feishu notification sent"]);
});

test("without a secret nothing is signed", async () => {
  const { url, received } = await robot();
  await logOf({ RAM_AUDIT_DINGTALK_URL: url, RAM_AUDIT_FEISHU_URL: url, RAM_AUDIT_FEISHU_SECRET: "" });
  expect(received).toHaveLength(2);
  expect(JSON.stringify(received)).not.toMatch(/"sign"|"timestamp"/);
});

test("WeCom gets at most 4,096 bytes", async () => {
  const { url, received } = await robot();
  const accounts = Array(50).fill(account({ name: "账".repeat(99), complete: false, error: "错".repeat(200) }));
  await logOf({ RAM_AUDIT_WECOM_URL: url }, { accounts, complete: false });
  const { content } = received[0].body.markdown;
  expect(Buffer.byteLength(content)).toBeLessThanOrEqual(4096);
  expect(content).toContain("out/latest.html");
});

test("a plain webhook gets the data, and any 2xx will do", async () => {
  const { url, received } = await robot((response) => response.writeHead(204).end());
  expect(await logOf({ RAM_AUDIT_WEBHOOK_URL: url })).toEqual(["Webhook notification sent"]);
  const { language: _, ...told } = news;
  expect(received[0].body).toEqual({
    ...told,
    counts: news.accounts[0].counts,
    text: expect.stringContaining("1 new"),
  });
});

test.each([
  ["nothing new", { high: 4, fixed: 2, waived: 1 }, true, 0],
  ["something worse", { high: 4, worse: 1 }, true, 1],
  ["an incomplete run", {}, false, 1],
])("%s", async (_, some, complete, messages) => {
  const { url, received } = await robot();
  await logOf({ RAM_AUDIT_WEBHOOK_URL: url }, { complete, accounts: [account({ counts: counts(some), top: [] })] });
  expect(received).toHaveLength(messages);
});

test.each([
  ["an error in a 200", (reply, { url }) => reply.end(`{"errcode":310000,"errmsg":"${url}"}`), "error 310000 (check"],
  ["a page in a 200", (reply, { url }) => reply.end(`<html>${url}`), "not a robot's"],
  ["an empty 200", (reply) => reply.end(), "not a robot's"],
  ["a 502", (reply) => reply.writeHead(502).end(), "HTTP 502"],
  ["a redirect", (reply) => reply.writeHead(307, { location: "/elsewhere" }).end(), "HTTP 307"],
  ["a reset", (reply) => reply.destroy(), "the request failed (UND_ERR_SOCKET)"],
])("%s is logged without secrets, is not repeated and stops no other channel", async (_, answer, cause) => {
  const [broken, sound] = [await robot(answer), await robot()];
  const env = { RAM_AUDIT_DINGTALK_URL: broken.url, RAM_AUDIT_DINGTALK_SECRET: "hush", RAM_AUDIT_WECOM_URL: sound.url };
  const lines = (await logOf(env)).sort();
  expect(lines).toEqual([expect.stringContaining(cause), "WeCom notification sent"]);
  expect(lines[0]).not.toMatch(/TOKEN|hush|127\.0/);
  expect(broken.received).toHaveLength(1);
});

test("a robot that never answers is given up", async () => {
  const timeout = new AbortController();
  vi.spyOn(AbortSignal, "timeout").mockReturnValue(timeout.signal);
  const { url } = await robot(() => timeout.abort(new DOMException("", "TimeoutError")));
  expect(await logOf({ RAM_AUDIT_WECOM_URL: url })).toEqual(["WeCom notification failed: no answer within 10 s"]);
});

test("an unusable URL is named by its variable alone", async () => {
  const { url, received } = await robot();
  const lines = await logOf({ RAM_AUDIT_WECOM_URL: "TOKEN", RAM_AUDIT_WEBHOOK_URL: url.replace("//", "//a:TOKEN@") });
  expect(lines).toEqual([
    "WeCom notification failed: RAM_AUDIT_WECOM_URL is not an http or https URL",
    "Webhook notification failed: RAM_AUDIT_WEBHOOK_URL must not hold a user name or password",
  ]);
  expect(received).toEqual([]);
});
