import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { connectEth } from "../../src/chain/eth";
import { namehash } from "../../src/names/hash";
import type { Deployment } from "./deployment";
import type { Json } from "./proxy";

export const GRACE = 90 * 86_400;
export const FUSE = {
  cannotUnwrap: 1,
  cannotSetTtl: 16,
  parentCannotControl: 0x10000,
  canExtendExpiry: 0x40000,
};

/** What `expectEthToEqualChain` needs of each domain. */
export const ETH_FIELDS = `labelhash expiryDate hasLapsed parent { id hasLapsed } wrappedOwner { id }
  registration { id expiryDate registrant { id } } wrappedDomain { fuses expiryDate owner { id } }`;

/** Compares the expiries, tokens and fuses of indexed domains with the getters at `block`. */
export async function expectEthToEqualChain(domains: Json[], { anvil, manifest }: Deployment, block: number) {
  const eth = connectEth(manifest, anvil.provider);
  if (!eth || block < manifest.contracts.NameWrapper!.blockNumber) return;
  const { registrar, wrapper } = eth;
  const at = { blockTag: block };
  const now = (await anvil.provider.getBlock(block))!.timestamp;

  async function compare(domain: Json) {
    const { id, labelhash, registration, wrappedDomain: token } = domain;
    const [holder, fuses, expiry] = await wrapper.getData(id, at);
    expect(domain.wrappedOwner, id).to.deep.equal(token?.owner ?? null);

    // No event marks an expiry, so the index keeps the token as it was last written.
    const isExpired = token !== null && Number(token.expiryDate) < now;
    const isEmancipated = (token?.fuses & FUSE.parentCannotControl) !== 0;
    const isGone = isExpired && isEmancipated;
    expect(token && !isGone ? token.owner.id : ZeroAddress, id).to.equal(holder.toLowerCase());
    if (holder !== ZeroAddress)
      expect([isExpired ? 0 : token.fuses >>> 0, token.expiryDate], id).to.deep.equal([
        Number(fuses),
        String(expiry),
      ]);

    const expires =
      domain.parent?.id === namehash("eth") ? Number(await registrar.nameExpires(labelhash, at)) : 0;
    if (expires === 0) {
      if (!registration) expect(domain.expiryDate, id).to.equal(isEmancipated ? String(expiry) : null);
      expect(domain.hasLapsed, id).to.equal(isGone || Boolean(domain.parent?.hasLapsed));
      return;
    }
    expect(registration, id).to.deep.equal({
      id: labelhash,
      expiryDate: String(expires),
      registrant: domain.registrant,
    });
    expect(domain.expiryDate, id).to.equal(String(expires + GRACE));
    expect(domain.hasLapsed, id).to.equal(await registrar.available(labelhash, at));
    if (expires > now)
      expect(domain.registrant.id, id).to.equal((await registrar.ownerOf(labelhash, at)).toLowerCase());
  }
  await Promise.all(domains.map(compare));
}
