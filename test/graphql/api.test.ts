import { describeApi } from "./api";

describe("the GraphQL API on PGlite", () => describeApi(async () => ({})));
