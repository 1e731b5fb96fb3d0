import { expect } from "chai";
import { namehash } from "../../src/names/hash";
import { type Deployment, startDeployment } from "../support/deployment";
import { populate } from "../support/populate";
import { eventually, tempFolder } from "../support/process";
import { type Server, startServer } from "../support/server";

const NAMES = 3000;

describe("a backfill on PGlite that is stopped", () => {
  let deployment: Deployment;
  let server: Server;
  const countNames = async () =>
    (await server.query(`{ domain(id: "${namehash("test")}") { subdomainCount } }`)).domain.subdomainCount;

  before(async () => {
    deployment = await startDeployment();
    await populate(deployment, 0, NAMES);
  });
  after(() => Promise.all([server.stop(), deployment.stop()]));

  it("goes on where it was, and loses no batch", async () => {
    const cwd = tempFolder();
    server = await startServer(deployment, [], { cwd });
    await eventually(async () => expect(await countNames()).to.be.above(0), 120_000);
    await server.stop();

    server = await startServer(deployment, [], { cwd });
    await server.caughtUp(deployment);
    expect(server.output.stderr).not.to.match(/built again|starts again/);
    expect(await countNames()).to.equal(NAMES);
    const lastResolver = `{ resolvers(skip: ${NAMES - 1}, where: { domain_: { name_starts_with: "account-" } }) { id } }`;
    expect((await server.query(lastResolver)).resolvers).to.have.length(1);
  });
});
