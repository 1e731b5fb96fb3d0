import { inCache } from "./cache";

export const GETH_VERSION = "1.17.10";

export const GETH = inCache(`geth-${GETH_VERSION}/geth`);
