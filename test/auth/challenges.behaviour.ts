import { expect } from "chai";
import { type Login, newWallet, statusesOf, times, useClock } from "./server";

/** What holds wherever challenges are kept. `start` gives two servers that share them, or one twice. */
export function shouldKeepChallenges(start: () => Promise<[Login, Login]>) {
  const advance = useClock();
  let first: Login;
  let second: Login;
  const either = (index: number) => (index % 2 ? first : second);

  beforeEach(async () => {
    [first, second] = await start();
  });

  it("takes a signature once, also when a new challenge is pending", async () => {
    const wallet = newWallet();
    const signature = await first.sign(wallet);
    expect((await second.post(wallet.address, signature)).status).to.equal(200);
    expect((await first.post(wallet.address, signature)).status).to.equal(404);
    await first.challenge(wallet.address);
    expect((await first.post(wallet.address, signature)).status).to.equal(403);
  });

  it("gives one token for a signature that is posted many times at once", async () => {
    const wallet = newWallet();
    const signature = await first.sign(wallet);
    const replies = await times(16, (index) => either(index).post(wallet.address, signature));
    expect(statusesOf(replies)).to.eql([200, ...Array(15).fill(404)]);
  });

  it("lets a challenge expire", async () => {
    const wallet = newWallet();
    const [early, late] = [await first.sign(wallet), await first.sign(wallet)];
    advance(299);
    expect((await second.post(wallet.address, early)).status).to.equal(200);
    advance(1);
    expect((await second.post(wallet.address, late)).status).to.equal(404);
  });

  it("lets one account log in from several tabs at once", async () => {
    const wallet = newWallet();
    const replies = await times(8, (index) => either(index).logIn(wallet));
    expect(statusesOf(replies)).to.eql(Array(8).fill(200));
  });

  it("finishes the owner's login whatever a stranger asks and posts for the address", async () => {
    const owner = newWallet();
    const wrong = await newWallet().signMessage("hello");
    const meddle = async () => {
      advance(1);
      await times(40, (index) => either(index).challenge(owner.address));
      expect(statusesOf(await times(2, () => first.post(owner.address, wrong)))).to.eql([403, 403]);
    };
    const beforeStranger = await first.sign(owner);
    await meddle();
    const afterStranger = await first.sign(owner);
    await meddle();
    expect((await second.post(owner.address, afterStranger)).status).to.equal(200);
    expect((await second.post(owner.address, beforeStranger)).status).to.equal(200);
  });

  it("keeps few challenges for an address, and hands out none that is about to expire", async () => {
    const { address } = newWallet();
    const expiryOf = (message: string) => Date.parse(message.split("Expiration Time: ")[1]!);
    const seen = new Set<string>();
    for (let round = 0; round < 8; round++) {
      for (const message of await times(20, (index) => either(index).challenge(address))) {
        expect(expiryOf(message) - Date.now()).to.be.at.least(150_000);
        seen.add(message);
      }
      expect([...seen].filter((message) => expiryOf(message) > Date.now())).to.have.length.within(8, 10);
      advance(70);
    }
  });
}
