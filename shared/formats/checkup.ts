import * as z from "zod";

const check = z.object({
  name: z.string(),
  state: z.enum(["ok", "failed", "skipped"]),
  message: z.string(),
  /** In a scan of several accounts, the one in which the call was tried. */
  accountId: z.string().optional(),
  /** What a failed check lacks, and who lacks it. */
  missing: z.object({ actions: z.array(z.string()), resources: z.array(z.string()), identity: z.string() }).optional(),
});

const statement = z.object({ Effect: z.literal("Allow"), Action: z.array(z.string()), Resource: z.array(z.string()) });

/** What `doctor` finds. */
export const checkupSchema = z.object({
  checks: z.array(check),
  /** A RAM policy with every action that is missing. */
  policy: z.object({ Version: z.literal("1"), Statement: z.array(statement) }).nullable(),
});

export type Check = z.infer<typeof check>;
export type Checkup = z.infer<typeof checkupSchema>;
