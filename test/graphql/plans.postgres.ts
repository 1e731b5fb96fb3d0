import { expect } from "chai";
import { type Deployment, startDeployment } from "../support/deployment";
import { type Postgres, query, startPostgres } from "../support/postgres";
import { grow, type OpenIndex, startIndex } from "./grown-index";
import { describePlans } from "./plans";

describe("queries among many names, on Postgres", () => {
  let postgres: Postgres;
  before(async () => {
    postgres = await startPostgres();
  });
  after(() => postgres.stop());

  describe("with every right", () => describePlans(() => postgres.createDatabase()));

  describe("for a user who may only create schemas", () => {
    let deployment: Deployment;
    let index: OpenIndex;
    before(async () => {
      deployment = await startDeployment({ tlds: ["test", "eth"] });
    });
    afterEach(() => index.stop());
    after(() => deployment.stop());

    /** Indexes as a new user, in a database in which an administrator has run what `setUp` gives. */
    async function startAsUser(setUp = (_user: string) => "") {
      const url = new URL(await postgres.createDatabase());
      const [database, user] = [url.pathname.slice(1), `user_of_${url.pathname.slice(1)}`];
      await query(
        url.href,
        `create user ${user}; grant create on database ${database} to ${user}; ${setUp(user)}`,
      );
      url.username = user;
      index = await startIndex(deployment, url.href);
      await grow(index.view, 5000, ["needle"]);
      return url.href;
    }

    async function rowsReadToFind(text: string) {
      const { answer, rowsRead } = await index.ask({
        query: `{ domains(orderBy: name, where: { name_contains_nocase: "${text}" }) { name } }`,
      });
      expect(answer.domains.map(({ name }: { name: string }) => name)).to.eql(["needle.test"]);
      return rowsRead;
    }

    const warnings = () => index.lines.filter((line) => line.includes("pg_trgm"));
    const ELSEWHERE = 'create schema "Our add-ons"; create extension pg_trgm schema "Our add-ons";';

    it("installs pg_trgm, which Postgres trusts to such a user", async () => {
      await startAsUser();
      expect(await rowsReadToFind("EEDL")).to.equal(1);
      expect(warnings()).to.eql([]);
    });

    it("uses a pg_trgm that is in another schema, off the search path", async () => {
      await startAsUser((user) => `${ELSEWHERE} grant usage on schema "Our add-ons" to ${user}`);
      expect(await rowsReadToFind("EEDL")).to.equal(1);
      expect(warnings()).to.eql([]);
    });

    it("still answers when that schema is closed to the user, and says what to grant", async () => {
      await startAsUser(() => ELSEWHERE);
      expect(await rowsReadToFind("EEDL")).to.be.above(5000);
      expect(warnings().join()).to.include('grant usage on schema "Our add-ons"');
    });

    it("still answers where only administrators may create extensions, and seeks once one has", async () => {
      const url = await startAsUser(
        (user) => `
          create function refuse() returns event_trigger language plpgsql as $$ begin
            if session_user = '${user}' then raise insufficient_privilege using message = 'permission denied to create extension'; end if;
          end $$;
          create event trigger no_extensions on ddl_command_start when tag in ('CREATE EXTENSION') execute function refuse()`,
      );
      expect(await rowsReadToFind("EEDL")).to.be.above(5000);
      expect(await rowsReadToFind("DL")).to.equal(1);
      expect(warnings().join()).to.match(/permission denied to create extension.*"create extension pg_trgm"/);

      await index.stop();
      await query(Object.assign(new URL(url), { username: "namestead" }).href, "create extension pg_trgm");
      index = await startIndex(deployment, url);
      expect(await rowsReadToFind("EEDL")).to.equal(1);
      expect(warnings()).to.eql([]);
    });

    it("keeps every index through a restart, for the servers that go on reading", async () => {
      const url = await startAsUser();
      const indexes = () =>
        query(
          url,
          "select oid, relname from pg_class where relnamespace = $1::regnamespace and relkind = 'i' order by 1",
          [index.view.schema],
        );
      const before = await indexes();
      await index.stop();
      index = await startIndex(deployment, url);
      expect(await indexes()).to.eql(before);
    });
  });
});
