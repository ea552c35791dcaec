import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { dataBlock, streamedDataBlock } from "../../../reports/html/data-block.js";

describe.each([dataBlock, streamedDataBlock])("$name", (blockOf) => {
  test.each([0, 17, 60_000])("data with lists of %i items comes back as it was", async (length) => {
    const data = {
      absent: undefined,
      list: Array.from({ length }, (_, index) => ({ index, name: "</script>名" })),
      n: 1,
    };
    const block = (await blockOf(data)).join("");
    const [, type, content] = /^<script id="data" type="application\/(\w+)">([^<]*)<\/script>$/.exec(block);
    expect(type).toBe(length > 17 ? "gzip" : "json");
    expect(JSON.parse(type === "json" ? content : gunzipSync(Buffer.from(content, "base64")))).toEqual(data);
  });
});
