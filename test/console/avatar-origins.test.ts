import { expect } from "chai";
import { parseAvatarOrigins } from "../../src/server/avatar-origins";

describe("--avatar-origins", () => {
  it("takes origins, subdomains and any site", () => {
    expect(parseAvatarOrigins("https://Photos.example.com/, http://*.example.org:8080 *")).to.deep.equal([
      "https://photos.example.com",
      "http://*.example.org:8080",
      "*",
    ]);
  });

  it("refuses what is no origin, and so could say more in a policy", () => {
    for (const entry of [
      "example.com",
      "https://example.com/photos",
      "https://a.example;script-src",
      "'self'",
      "https://a.example:99999",
    ])
      expect(() => parseAvatarOrigins(entry), entry).to.throw(
        `${JSON.stringify(entry)}, which is not an origin`,
      );
  });
});
