// What Function Compute gives a handler.
import { ACCOUNT_ID } from "./account.js";
import { BUCKET } from "./oss.js";
import { type Cloud, CREDENTIALS } from "./server.js";
import { REGION } from "./wire.js";

export function contextFor(name: string, timeout = 600) {
  return {
    requestId: "1-request",
    credentials: CREDENTIALS,
    function: { name, timeout },
    region: REGION,
    accountId: ACCOUNT_ID,
  };
}

/** The timer's event on a day of December 2026. */
export function night(day: number, payload = "") {
  const triggerTime = `2026-12-${String(day).padStart(2, "0")}T18:00:00Z`;
  return Buffer.from(JSON.stringify({ triggerTime, triggerName: "nightly", payload }));
}

/** Puts the configuration, if there is one, in the bucket. */
export function functionEnvironment(cloud: Cloud, config?: object): Record<string, string> {
  if (config) cloud.objects.set("ram-audit.yaml", Buffer.from(JSON.stringify(config)));
  return {
    ...cloud.endpoints,
    RAM_AUDIT_OUT: `oss://${BUCKET}/reports`,
    RAM_AUDIT_CONFIG: config ? `oss://${BUCKET}/ram-audit.yaml` : "",
    RAM_AUDIT_WEBHOOK_URL: `${cloud.url}/webhook?key=fake-webhook-key`,
  };
}
