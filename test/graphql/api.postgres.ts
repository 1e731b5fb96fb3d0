import { type Postgres, startPostgres } from "../support/postgres";
import { describeApi } from "./api";

describe("the GraphQL API on Postgres", () => {
  let postgres: Postgres;
  describeApi(async () => {
    postgres = await startPostgres();
    return { DATABASE_URL: await postgres.createDatabase() };
  });
  after(() => postgres.stop());
});
