import { expect } from "chai";
import { UsageError } from "../../src/errors";
import { originPolicy } from "../../src/http/origins";

describe("the origin policy", () => {
  function expectPolicy(setting: string | undefined, allowed: string[], refused: string[]) {
    const allows = originPolicy(setting, ["http://own.example"]);
    expect([...allowed, ...refused].filter(allows)).to.eql(allowed);
    expect(allows("http://own.example")).to.equal(true);
  }

  it("allows pages on this machine when none are listed", () => {
    expectPolicy(
      undefined,
      ["http://localhost:5173", "https://127.0.0.1", "http://[::1]:3000"],
      ["http://localhost.example.com", "https://example.com", "null"],
    );
  });

  it("allows exactly those listed, however they are written", () => {
    expectPolicy(
      " https://App.example.com:443/  http://localhost:8888,capacitor://localhost",
      ["https://app.example.com", "http://localhost:8888", "capacitor://localhost"],
      ["http://app.example.com", "https://app.example.com:444", "http://localhost:5173", "null"],
    );
  });

  it("allows the subdomains under a wildcard, and nothing that only looks like one", () => {
    expectPolicy(
      "https://*.example.com",
      ["https://app.example.com", "https://a.b.example.com"],
      [
        "https://example.com",
        "https://myexample.com",
        "http://app.example.com",
        "https://a.example.com.test",
        "https://a/.example.com",
      ],
    );
  });

  it("allows any for a star", () => expectPolicy("*", ["https://example.com"], []));

  it("refuses a setting that is not a list of origins", () => {
    for (const setting of ["example.com", "localhost:3000", "https://", "https://app.*.com", "file:///app"])
      expect(() => originPolicy(setting)).to.throw(UsageError, setting);
  });
});
