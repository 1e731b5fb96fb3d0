import { describeExplorer } from "../explorer/routes";
import { describeEnsjs } from "./ensjs";
import { type Fixture, startFixture } from "./fixture";
import { describeGuards } from "./guards";
import { describeLooseQueries } from "./loose-queries";
import { describeQueries } from "./queries";

/** The whole API, against one server whose database `settings` chooses. */
export function describeApi(settings: () => Promise<Record<string, string>>) {
  const fixture = {} as Fixture;
  before(async () => Object.assign(fixture, await startFixture(await settings())));
  after(() => Promise.all([fixture.server.stop(), fixture.deployment.stop()]));

  describeQueries(fixture);
  describeLooseQueries(fixture);
  describeEnsjs(fixture);
  describeExplorer(fixture);
  describeGuards(fixture);
}
