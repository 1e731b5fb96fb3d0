import { expect } from "chai";
import { buildSchema, findBreakingChanges } from "graphql";
import { folderWithReleasedHome, readReleased } from "../support/released";
import { type Stack, startStack } from "../support/stack";
import { contentsOf, routesOf, schemaOf } from "./surface";

describe("namestead up, on a home that the release left", () => {
  let stack: Stack;
  before(async () => {
    stack = await startStack([], folderWithReleasedHome());
  });
  after(() => stack.stop());

  it("keeps the chain and its contracts", () => {
    const { genesisHash, contracts, registrars } = JSON.parse(
      readReleased("home.json.gz")["deployment.json"],
    );
    expect(stack.manifest.genesisHash).to.equal(genesisHash);
    expect(stack.manifest.contracts).to.deep.include(contracts);
    expect(stack.manifest.registrars).to.deep.include(registrars);
  });

  it("serves the same names, records, values and login key", async () => {
    const { domains, ...others } = await contentsOf(stack.url);
    const { domains: releasedDomains, ...releasedOthers } = readReleased("home-contents.json");
    expect(domains).to.include.deep.members(releasedDomains);
    expect(others).to.deep.equal(releasedOthers);
  });

  it("answers on every released route, with every released field", async () => {
    // A route lists the open votes, and the one in the home lapsed a week after it was recorded.
    await stack.client(1).mints.appoint(stack.address(2));
    await stack.caughtUp({ anvil: stack, manifest: stack.manifest });
    const routes = await routesOf(stack.url);
    for (const [request, answer] of Object.entries<string[]>(readReleased("surface.json").routes))
      expect(routes[request], request).to.include.members(answer);
  });

  it("breaks nothing in the released GraphQL schema", async () => {
    const released = buildSchema(readReleased("schema.json.gz"), { assumeValid: true });
    expect(findBreakingChanges(released, await schemaOf(stack.url))).to.deep.equal([]);
  });

  it("indexes a new name", async () => {
    await stack.client(3).register("new.test");
    await stack.caughtUp({ anvil: stack, manifest: stack.manifest });
    const { domains } = await stack.query('{ domains(where: { name: "new.test" }) { owner { id } } }');
    expect(domains).to.deep.equal([{ owner: { id: stack.address(3).toLowerCase() } }]);
  });
});
