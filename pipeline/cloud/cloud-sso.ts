// CloudSSO 2021-05-15. Only ids, names and states are taken from its replies, which also hold people's personal details.
import * as z from "zod";
import { type Action, callFor } from "./actions.js";
import type { Connection } from "./connection.js";
import { type Call, CloudError, type Effort, isRefusal, settled } from "./failure.js";
import { callRpc } from "./openapi.js";
import { type Listing, listByMarker, markedPage } from "./paging.js";
import { entriesOf, optionalText, text } from "./values.js";

const VERSION = "2021-05-15";
const PUBLIC_ENDPOINT = new URL("https://cloudsso.{region}.aliyuncs.com");
const FIRST_REGION = "cn-shanghai";
const OTHER_REGIONS = ["cn-hongkong", "ap-southeast-1", "ap-northeast-2", "us-west-1", "eu-central-1"];

/** A region becomes part of a host's name. */
const region = z.string().regex(/^[a-z0-9-]+$/);
const statusReply = z.object({ ServiceStatus: z.object({ Status: text, RegionsInUse: z.array(region).nullish() }) });
const directoriesReply = z.object({ Directories: z.array(z.object({ DirectoryId: text })) });

const user = z.object({ UserId: text, UserName: optionalText, Status: optionalText });
const group = z.object({ GroupId: text, GroupName: text });
const assignment = z.object({
  AccessConfigurationName: text,
  TargetId: z.string().regex(/^\d+$/),
  PrincipalId: text,
  PrincipalType: optionalText,
  PrincipalName: optionalText,
});

export type SsoUser = z.infer<typeof user>;
export type SsoGroup = z.infer<typeof group>;
export type SsoAssignment = z.infer<typeof assignment>;

export interface SsoDirectory {
  id: string;
  listUsers(): Promise<Listing<SsoUser>>;
  listGroups(): Promise<Listing<SsoGroup>>;
  listMembers(group: SsoGroup): Promise<Listing<SsoUser>>;
  listAssignments(): Promise<Listing<SsoAssignment>>;
}

/**
 * The region of the caller's CloudSSO directory, or null when it has none. Whether every region knows of a directory in
 * another is not documented, so all are asked before the answer is no.
 */
export async function findSsoRegion(connection: Connection, effort: Effort): Promise<string | null> {
  const askIn = async (region: string): Promise<string | null> => {
    const call = { ...callFor("cloudsso:GetServiceStatus"), ...effort, region };
    return (await ask(connection, call, {}, statusReply)).ServiceStatus.RegionsInUse?.[0] ?? null;
  };
  const first = await settled(askIn(FIRST_REGION));
  const isOnlyEndpoint = !endpointOf(connection).host.includes("{region}");
  const others = typeof first === "string" || isRefusal(first) || isOnlyEndpoint ? [] : OTHER_REGIONS;
  const answers = [first, ...(await Promise.all(others.map((region) => settled(askIn(region)))))];

  const answer = answers.find((each) => typeof each === "string") ?? answers.find((each) => each !== null) ?? null;
  if (answer instanceof CloudError) throw answer;
  return answer;
}

/** A management account has one directory at most. */
export async function openSsoDirectory(
  connection: Connection,
  region: string,
  effort: Effort,
): Promise<SsoDirectory | null> {
  const callOf = (action: Action): Call & { region: string } => ({ ...callFor(action), ...effort, region });
  const { Directories } = await ask(connection, callOf("cloudsso:ListDirectories"), {}, directoriesReply);
  const id = Directories[0]?.DirectoryId;
  if (id === undefined) return null;

  const list = <T>(
    call: Call & { region: string },
    { field, entry, pageSize }: { field: string; entry: z.ZodType<T>; pageSize: number },
    query: Record<string, string> = {},
  ): Promise<Listing<T>> => {
    const page = z.preprocess(
      (body) => ({ ...Object(body), list: Object(body)[field] }),
      z
        .object({ list: entriesOf(entry).nullish(), IsTruncated: z.boolean().optional(), NextToken: optionalText })
        .transform(({ list, IsTruncated, NextToken }) =>
          markedPage({ items: list ?? undefined, isTruncated: IsTruncated, marker: NextToken }, pageSize),
        ),
    );
    const fixed = { ...query, DirectoryId: id, MaxResults: String(pageSize) };
    return listByMarker<T>(call, JSON.stringify, (NextToken) =>
      ask(connection, call, { ...fixed, ...(NextToken && { NextToken }) }, page),
    );
  };

  return {
    id,
    listUsers: () => list(callOf("cloudsso:ListUsers"), { field: "Users", entry: user, pageSize: 100 }),
    listGroups: () => list(callOf("cloudsso:ListGroups"), { field: "Groups", entry: group, pageSize: 100 }),
    listMembers: ({ GroupId, GroupName }) =>
      list(
        { ...callOf("cloudsso:ListGroupMembers"), target: GroupName },
        { field: "GroupMembers", entry: user, pageSize: 100 },
        { GroupId },
      ),
    listAssignments: () =>
      list(callOf("cloudsso:ListAccessAssignments"), { field: "AccessAssignments", entry: assignment, pageSize: 20 }),
  };
}

function endpointOf({ endpoints }: Connection): URL {
  return endpoints.CLOUDSSO ?? PUBLIC_ENDPOINT;
}

function ask<T>(
  connection: Connection,
  call: Call & { region: string },
  query: Record<string, string>,
  shape: z.ZodType<T>,
): Promise<T> {
  const endpoint = new URL(endpointOf(connection).href.replace("{region}", call.region));
  return callRpc(connection, { endpoint, version: VERSION }, call, query, shape);
}
