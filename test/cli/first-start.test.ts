import { expect, test } from "vitest";
import { stillAhead } from "../../src/cli/first-start.ts";

const text = JSON.stringify({ startsAt: "2027-05-03T06:00", jobs: [{ dueAt: "2027-05-05T12:00" }] });

test("an example keeps its dates until they pass, and then goes on by whole weeks", () => {
  expect(stillAhead(text, Date.parse("2027-05-01"))).toBe(text);
  expect(stillAhead("{}", Date.parse("2030-01-01"))).toBe("{}");
  expect(JSON.parse(stillAhead(text, Date.parse("2027-05-26")))).toEqual({
    startsAt: "2027-05-31T06:00",
    jobs: [{ dueAt: "2027-06-02T12:00" }],
  });
});
