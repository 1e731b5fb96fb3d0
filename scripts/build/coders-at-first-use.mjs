// Stands for @ensdomains/address-encoder in the commands' bundle. Few runs meet another coin's address, and its
// coders take a twentieth of a lookup's time to load. So they are an entry of their own, beside the commands' folder.

export { coinNameToTypeMap, coinTypeToNameMap } from "@ensdomains/address-encoder";

/** Not a literal, which the bundler would follow. */
const entry = ["..", "coders.js"].join("/");

/** @param {number} coinType */
export const getCoderByCoinType = (coinType) => require(entry).getCoderByCoinType(coinType);
