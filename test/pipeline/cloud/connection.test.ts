import { expect, test } from "vitest";
import { connectLocally } from "../../../pipeline/cloud/connection.js";

test("an endpoint without a scheme is HTTPS, and an empty one is unset", () => {
  const { endpoints } = connectLocally({ RAM_AUDIT_ENDPOINT_RAM: "ram.example", RAM_AUDIT_ENDPOINT_STS: "" });
  expect(endpoints).toEqual({ RAM: new URL("https://ram.example") });
});

test.each(["ftp://ram.example", "https://me:hunter2@ram.example", "https://ram.example/v1", "http://"])(
  "the endpoint %s is refused by its variable's name, and not repeated",
  (value) => {
    expect(() => connectLocally({ RAM_AUDIT_ENDPOINT_RAM: value })).toThrow(
      /^RAM_AUDIT_ENDPOINT_RAM: expected https:\/\/HOST or http:\/\/HOST:PORT, with nothing else$/,
    );
  },
);

test("a region cannot become part of another host's name", () => {
  expect(() => connectLocally({ ALIBABA_CLOUD_REGION_ID: "x.example/" })).toThrow("expected a region");
});
