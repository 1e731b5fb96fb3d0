import { expect } from "chai";
import { toBeHex } from "ethers";
import { stopAfterEach } from "../support/resources";
import { shouldKeepChallenges } from "./challenges.behaviour";
import { type Login, newWallet, startLogin, times, useClock } from "./server";

describe("challenges in memory", () => {
  const use = stopAfterEach();

  shouldKeepChallenges(async () => {
    const login = use(await startLogin());
    return [login, login];
  });
});

describe("challenges in memory, under a flood for other addresses", () => {
  const use = stopAfterEach();
  const advance = useClock();
  let login: Login;
  let addresses = 0;
  const flood = (count: number) => times(count, () => login.challenge(toBeHex(++addresses, 20)));

  beforeEach(async () => {
    login = use(await startLogin({ LOGIN_MAX_PENDING: "20" }));
  });

  it("keeps a login that began before the flood, and admits one that begins during it", async () => {
    const [early, late] = [newWallet(), newWallet()];
    const earlySignature = await login.sign(early);
    await flood(60);
    const lateSignature = await login.sign(late);
    await flood(9);
    expect((await login.post(early.address, earlySignature)).status).to.equal(200);
    expect((await login.post(late.address, lateSignature)).status).to.equal(200);
  });

  it("holds no more than it may", async () => {
    const start = addresses;
    await flood(60);
    const replies = await times(60, (index) => login.post(toBeHex(start + index + 1, 20), "0x"));
    expect(replies.filter(({ status }) => status === 403)).to.have.length(20);
  });

  it("has room again once the flood has expired", async () => {
    await flood(30);
    advance(300);
    const wallet = newWallet();
    const signature = await login.sign(wallet);
    await flood(30);
    expect((await login.post(wallet.address, signature)).status).to.equal(200);
  });

  it("does not hand the owner a stranger's challenge that is next to be dropped", async () => {
    const owner = newWallet();
    await flood(10);
    await times(8, () => login.challenge(owner.address));
    await flood(2);
    const signature = await login.sign(owner);
    await flood(9);
    expect((await login.post(owner.address, signature)).status).to.equal(200);
  });
});
