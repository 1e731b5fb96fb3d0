import { describePlans } from "./plans";

describe("queries among many names, on PGlite", () => describePlans(async () => undefined));
