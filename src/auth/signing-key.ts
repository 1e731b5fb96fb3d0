import {
  createECDH,
  createPrivateKey,
  hkdfSync,
  type JsonWebKey,
  type KeyObject,
  randomBytes,
} from "node:crypto";
import { chmod, link, rename, rm, stat } from "node:fs/promises";
import { toBeHex, toBigInt } from "ethers";
import { calculateJwkThumbprint } from "jose";
import { hasCode, NamesteadError, UsageError } from "../errors";
import { readJsonFile, replaceFile } from "../files";
import type { Jwks } from "./verify-token";

const P256_ORDER = 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n;
const OWNER_ONLY = 0o600;

export interface SigningKey {
  id: string;
  privateKey: KeyObject;
  jwks: Jwks;
}

/** The key that `ethPrivateKey` stands for, or else the one at `path`, which is made when it is missing. */
export async function loadSigningKey(path: string, ethPrivateKey: string | undefined): Promise<SigningKey> {
  const privateKey = ethPrivateKey
    ? createPrivateKey({ format: "jwk", key: deriveKey(parseSecret(ethPrivateKey)) })
    : await readKeyFile(path);
  const { kty, crv, x, y } = privateKey.export({ format: "jwk" });
  const id = await calculateJwkThumbprint({ kty, crv, x, y });
  return { id, privateKey, jwks: { keys: [{ kty, crv, x, y, kid: id, alg: "ES256", use: "sig" }] } };
}

function parseSecret(text: string): Buffer {
  const digits = text.trim().replace(/^0x/i, "");
  if (/^[0-9a-f]{64}$/i.test(digits) && /[^0]/.test(digits)) return Buffer.from(digits, "hex");
  throw new UsageError("ETH_PRIVKEY is not a valid private key: that is 64 hex digits, with or without 0x.");
}

/**
 * A P-256 key by the extra-bits method of FIPS 186-5, A.2.1. HKDF keeps it apart from the Ethereum
 * key. Any change here logs out the users of every server that sets `ETH_PRIVKEY`.
 */
function deriveKey(secret: Buffer): JsonWebKey {
  const bits = new Uint8Array(hkdfSync("sha256", secret, "", "namestead login ES256", 48));
  const scalar = Buffer.from(toBeHex((toBigInt(bits) % (P256_ORDER - 1n)) + 1n, 32).slice(2), "hex");
  const curve = createECDH("prime256v1");
  curve.setPrivateKey(scalar);
  const point = curve.getPublicKey();
  return {
    kty: "EC",
    crv: "P-256",
    x: point.toString("base64url", 1, 33),
    y: point.toString("base64url", 33),
    d: scalar.toString("base64url"),
  };
}

async function readKeyFile(path: string): Promise<KeyObject> {
  let json = await readJsonFile(path);
  if (json === undefined) {
    await createKeyFile(path);
    json = await readJsonFile(path);
  }
  // A copy or a restored backup may have loosened it. A read-only mount stays as it is.
  if ((await stat(path)).mode & 0o077) await chmod(path, OWNER_ONLY).catch(() => {});

  try {
    const key = createPrivateKey({ format: "jwk", key: json as JsonWebKey });
    if (key.asymmetricKeyDetails?.namedCurve === "prime256v1") return key;
  } catch {
    // Node's message may quote the file.
  }
  throw new NamesteadError(
    `${path} does not hold a P-256 private key. Restore it, or delete it to make a new one, which logs everyone out.`,
  );
}

async function createKeyFile(path: string): Promise<void> {
  const draft = `${path}.${randomBytes(8).toString("hex")}`;
  await replaceFile(draft, JSON.stringify(deriveKey(randomBytes(32))), OWNER_ONLY);
  try {
    // Linking fails when the file exists, so servers that start together all keep the first key.
    await link(draft, path);
  } catch (error) {
    // Some file systems have no hard links.
    if (!hasCode(error, "EEXIST")) await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}
