// STS 2015-04-01.
import { randomUUID } from "node:crypto";
import { ApiError } from "./wire.js";
import type { Operation } from "./world.js";

export const stsOperations: Record<string, Operation> = {
  GetCallerIdentity: { answer: ({ id }) => ({ AccountId: id, Arn: `acs:ram::${id}:assumed-role/ram-audit/session` }) },
  AssumeRole: {
    resource: ({ RoleArn = "" }) => RoleArn,
    answer(caller, { RoleArn = "", RoleSessionName = "" }, { accounts, keys }) {
      const [, accountId = "", role = ""] = /^acs:ram::(\d+):role\/(.+)$/.exec(RoleArn) ?? [];
      if (!/^[\w.@-]{2,64}$/.test(RoleSessionName)) throw new ApiError(400, "InvalidParameter.RoleSessionName");
      const trust = accounts.get(accountId)?.roles.get(role);
      if (!trust) throw new ApiError(404, "EntityNotExist.Role");
      if (!trust.includes(`acs:ram::${caller.id}:`)) throw new ApiError(403, "NoPermission");
      const id = randomUUID();
      const expires = Date.now() + 3_600_000;
      const key = { accessKeyId: `STS.${id}`, accessKeySecret: `fake-secret-${id}`, securityToken: `fake-token-${id}` };
      keys.set(key.accessKeyId, { ...key, accountId, role, expires });
      return {
        Credentials: {
          AccessKeyId: key.accessKeyId,
          AccessKeySecret: key.accessKeySecret,
          SecurityToken: key.securityToken,
          Expiration: new Date(expires).toISOString(),
        },
      };
    },
  },
};
