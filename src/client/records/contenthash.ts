import { type Codec, decode, encode, getCodec } from "@ensdomains/content-hash";
import { isHexString } from "ethers";
import { NamesteadError } from "../../errors";

/** The library encodes nearly anything, so each scheme has a pattern that its ids must match. */
const SCHEMES: Record<string, { codec: Codec; id: RegExp }> = {
  ipfs: { codec: "ipfs", id: /^\w+$/ },
  ipns: { codec: "ipns", id: /^\w+$/ },
  bzz: { codec: "swarm", id: /^[0-9a-f]{64}$/i },
  onion: { codec: "onion", id: /^[a-z2-7]{16}$/ },
  onion3: { codec: "onion3", id: /^[a-z2-7]{56}$/ },
  sia: { codec: "skynet", id: /^[\w-]{46}$/ },
  ar: { codec: "arweave", id: /^[\w-]{43}$/ },
};

/** The bytes of a contenthash that is given as `ipfs://…` or the like, or already in hex. */
export function parseContenthash(uri: string): string {
  if (isHexString(uri, true)) return uri.toLowerCase();

  const [, name = "", id = ""] = uri.match(/^(\w+):\/\/(.*?)\/?$/) ?? [];
  const scheme = Object.hasOwn(SCHEMES, name.toLowerCase()) ? SCHEMES[name.toLowerCase()] : undefined;
  if (!scheme) {
    const schemes = Object.keys(SCHEMES).map((known) => `${known}://`);
    throw new NamesteadError(
      `${JSON.stringify(uri)} is not a contenthash: it must start with one of ${schemes.join(", ")}.`,
    );
  }
  const invalid = (): Error =>
    new NamesteadError(`${JSON.stringify(uri)} is not a contenthash: its ${name} id is not valid.`);
  if (!scheme.id.test(id)) throw invalid();
  try {
    return `0x${encode(scheme.codec, id)}`;
  } catch {
    throw invalid();
  }
}

/** A contenthash as a URI. Bytes that no URI gives back exactly stay in hex. */
export function formatContenthash(bytes: string): string {
  try {
    const codec = getCodec(bytes.slice(2));
    const uri = `${Object.keys(SCHEMES).find((name) => SCHEMES[name]?.codec === codec)}://${decode(bytes.slice(2))}`;
    return parseContenthash(uri) === bytes ? uri : bytes;
  } catch {
    return bytes;
  }
}
