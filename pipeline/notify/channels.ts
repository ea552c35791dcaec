import { createHmac } from "node:crypto";
import { type News, partsOf, renderChat, total } from "../../reports/chat.js";
import { SEVERITIES } from "../../shared/formats/vocabulary.js";

export interface Post {
  query?: Record<string, string>;
  body: object;
}

export interface Channel {
  name: string;
  /** The variables are this followed by `_URL` and `_SECRET`. */
  prefix: string;
  post(news: News, secret: string | undefined, now: number): Post;
  /** Robots answer 200 even when they refuse: the first of these fields that is present holds 0 or an error's code. */
  codeFields: string[];
  causes: Record<number, string>;
}

const RATE = "too many messages";

const dingTalk: Channel = {
  name: "DingTalk",
  prefix: "RAM_AUDIT_DINGTALK",
  post(news, secret, now) {
    // The limit of 20,000 bytes also has to hold the title and the JSON around the text.
    const { title, body } = renderChat(news, { markdown: true, bytes: 18_000 });
    const sign = secret && createHmac("sha256", secret).update(`${now}\n${secret}`).digest("base64");
    return {
      query: sign ? { timestamp: String(now), sign } : undefined,
      body: { msgtype: "markdown", markdown: { title, text: body } },
    };
  },
  codeFields: ["errcode"],
  causes: {
    310000: "check RAM_AUDIT_DINGTALK_SECRET and the robot's keyword and IP settings",
    410100: RATE,
    460101: "the message is too long",
  },
};

const feishu: Channel = {
  name: "Feishu",
  prefix: "RAM_AUDIT_FEISHU",
  post(news, secret, now) {
    const { body } = renderChat(news, { markdown: false, bytes: 18_000 });
    const timestamp = String(Math.floor(now / 1000));
    // Unlike DingTalk, Feishu uses the joined text as the key and signs nothing.
    const sign = secret && createHmac("sha256", `${timestamp}\n${secret}`).digest("base64");
    return { body: { ...(sign && { timestamp, sign }), msg_type: "text", content: { text: body } } };
  },
  codeFields: ["code", "StatusCode"],
  causes: {
    19021: "check RAM_AUDIT_FEISHU_SECRET and this machine's clock",
    19022: "the robot does not allow this IP address",
    19024: "the robot's keyword is not in the message",
    11232: RATE,
  },
};

const weCom: Channel = {
  name: "WeCom",
  prefix: "RAM_AUDIT_WECOM",
  post: (news) => ({
    body: { msgtype: "markdown", markdown: { content: renderChat(news, { markdown: true, bytes: 4096 }).body } },
  }),
  codeFields: ["errcode"],
  causes: { 93000: "check RAM_AUDIT_WECOM_URL", 45009: RATE },
};

const COUNTS = [...SEVERITIES, "new", "worse", "unread", "fixed", "waived"] as const;

const webhook: Channel = {
  name: "Webhook",
  prefix: "RAM_AUDIT_WEBHOOK",
  post: (news) => ({
    body: {
      text: renderChat(news, { markdown: false, bytes: 18_000 }).body,
      runId: news.runId,
      complete: news.complete,
      location: news.location,
      counts: Object.fromEntries(COUNTS.map((key) => [key, total(partsOf(news), key)])),
      accounts: news.accounts,
      crossAccount: news.crossAccount,
      kind: news.kind,
      error: news.error,
      late: news.late,
    },
  }),
  codeFields: [],
  causes: {},
};

export const CHANNELS: Channel[] = [dingTalk, feishu, weCom, webhook];
