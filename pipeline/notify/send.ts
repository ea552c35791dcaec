import type { News } from "../../reports/chat.js";
import type { Environment } from "../cloud/connection.js";
import { CHANNELS, type Channel } from "./channels.js";

const TIMEOUT_MS = 10_000;

/** A channel that is configured. */
export interface Robot {
  channel: Channel;
  address: string;
  secret?: string;
}

/** Why a robot did not take a message. It never quotes the URL, which is a secret. */
export interface Rejection {
  why: string;
  /** Nothing answered, so another message would fare no better. */
  unreachable?: boolean;
}

export function robotsIn(env: Environment): Robot[] {
  return CHANNELS.flatMap((channel) => {
    const address = env[`${channel.prefix}_URL`]?.trim();
    return address ? { channel, address, secret: env[`${channel.prefix}_SECRET`]?.trim() } : [];
  });
}

export function faultInAddress({ channel, address }: Robot): string | undefined {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) return `${channel.prefix}_URL is not an http or https URL`;
  return url.username || url.password ? `${channel.prefix}_URL must not hold a user name or password` : undefined;
}

/** Tries once, and never throws. */
export async function send(
  robot: Robot,
  news: News,
  deadline = Number.POSITIVE_INFINITY,
): Promise<Rejection | undefined> {
  const fault = faultInAddress(robot);
  if (fault) return { why: fault, unreachable: true };
  const timeout = Math.max(1, Math.min(TIMEOUT_MS, deadline - Date.now()));
  try {
    const why = await post(robot, news, timeout);
    return why === undefined ? undefined : { why };
  } catch (error) {
    return { why: failure(error, timeout), unreachable: true };
  }
}

async function post({ channel, address, secret }: Robot, news: News, timeout: number): Promise<string | undefined> {
  const url = new URL(address);
  const { query = {}, body } = channel.post(news, secret, Date.now());
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
  const response = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json; charset=utf-8" },
    body: JSON.stringify(body),
    // Following a redirect would hand the findings to a host that nobody configured.
    redirect: "manual",
    signal: AbortSignal.timeout(timeout),
  });
  if (response.ok && channel.codeFields.length > 0) return refusal(channel, await response.text());
  await response.body?.cancel();
  return response.ok ? undefined : `HTTP ${response.status}`;
}

function refusal({ codeFields, causes }: Channel, reply: string): string | undefined {
  let code: unknown;
  try {
    const fields = JSON.parse(reply);
    code = codeFields.map((field) => fields[field]).find((value) => value !== undefined);
  } catch {
    // Reported below, as any other reply without a code.
  }
  if (!/^-?\d{1,10}$/.test(String(code))) return "the reply is not a robot's";
  const cause = causes[Number(code)];
  return Number(code) === 0 ? undefined : `the robot answered with error ${code}${cause ? ` (${cause})` : ""}`;
}

/** An error's message may quote the URL, so only its code is told. */
function failure(error: unknown, timeout: number): string {
  const { name, cause } = error as { name?: string; cause?: { code?: string } };
  return name === "TimeoutError"
    ? `no answer within ${Math.round(timeout / 100) / 10} s`
    : `the request failed (${cause?.code ?? name})`;
}
